using CellMatch.Formats.Arrays;
using CellMatch.Formats.Tests.Networks;
using static CellMatch.Formats.Tests.Arrays.ArraySamples;

namespace CellMatch.Formats.Tests.Arrays;

/// <summary>What an array's axes, elements and stored zeros mean.</summary>
public sealed class ArrayNetworkTests
{
    private static readonly double[] Matrix = [1, 0, 3, 0, 0, 6, 0, 0, 9, 10, 0, 12];

    private static readonly ReadOptions Gains = Reading.Linear with { Power = Power.FromDbm(20), Threshold = Ratio.FromDb(3) };

    [Theory]
    [InlineData("plain.h5")]
    [InlineData("plain-h5.mat")]
    [InlineData("sys4d.npy")]
    public void Three_users_and_two_cells_are_found(string file) =>
        Assert.Equal("1:1=-50 1:2=-100 2:1=-100 2:2=-50 3:1=-70 3:2=-70", Reading.OfFile(Input(file), Gains).Pairs);

    [Theory]
    [InlineData(ValueUnit.Watt, "1:1=-70 1:2=-120")]
    [InlineData(ValueUnit.Milliwatt, "1:1=-100 1:2=-150")]
    public void Linear_powers_have_their_unit(ValueUnit unit, string first) =>
        Assert.StartsWith(first, Reading.OfFile(Input("rss-watt.npy"), Reading.Dbm with { Unit = unit }).Pairs, StringComparison.Ordinal);

    [Fact]
    public void A_cube_is_a_batch_with_a_hint_until_its_cells_are_named()
    {
        List<string> log = [];
        Network[] batch = [.. NetworkFile.ReadAll(Input("radiomap.npy"), Gains with { Log = log.Add })];
        Network map = NetworkFile.Read(Input("radiomap.npy"), Gains with { CellAxis = 0 });

        Assert.Equal([(3, 4), (3, 4)], batch.Select(network => (network.Users.Length, network.Cells.Length)));
        Assert.Contains(log, note => note.Contains("--cell-axis 1", StringComparison.Ordinal));
        Assert.Equal((12, 2, 2), (map.Users.Length, map.Cells.Length, Solver.Solve(map, cancellation: TestContext.Current.CancellationToken).Served));
    }

    // The element at i, j, k of each cube is 12 i + 4 j + k.
    [Theory]
    [InlineData("cube.npy", 1, new double[] { 4, 5, 6, 7, 16, 17, 18, 19 })]
    [InlineData("cube-fortran.npy", 2, new double[] { 1, 5, 9, 13, 17, 21 })]
    [InlineData("plain-cube.h5", 1, new double[] { 4, 5, 6, 7, 16, 17, 18, 19 })]
    [InlineData("v5-cube.mat", 1, new double[] { 4, 16, 5, 17, 6, 18, 7, 19 })]
    [InlineData("v73-cube-chunked.mat", 2, new double[] { 1, 13, 5, 17, 9, 21 })]
    [InlineData("sparse-csr.npz", 0, new double[] { 0, 6, 0, 0 })]
    [InlineData("fortran.npy", 0, new double[] { 0, 6, 0, 0 })]
    public void Users_are_numbered_as_their_author_would_reshape_them(string file, int axis, double[] secondCell)
    {
        Network network = NetworkFile.Read(Fixture("good/" + file), Normalised with { CellAxis = axis });
        Assert.Equal(secondCell, network.Users.Select((_, user) => network.Gains[user, 1]));
    }

    [Theory]
    [InlineData("sparse-csr.npz")]
    [InlineData("fortran.npy")]
    public void Columns_are_picked_along_the_axis_of_cells(string file) => Assert.Equal(
        "2:2=27.782", Reading.OfFile(Fixture("good/" + file), Normalised with { CellAxis = 0, Columns = ["2"] }).Pairs);

    [Theory]
    [InlineData("1, 3, 1, 2", null, null, "1 of 3 x 2")]
    [InlineData("4, 3, 1, 2, 1", null, null, "4 of 3 x 2")]
    [InlineData("4, 1, 3, 2", null, 2, "2 of 4 x 3")]
    [InlineData("3, 1, 2", null, 0, "3 of 1 x 2")]
    [InlineData("1, 1, 5, 1", null, null, "1 of 1 x 5")]
    [InlineData("2, 3, 30", null, null, "2 of 3 x 30")]
    [InlineData("3, 1, 2", 2, null, "1 of 3 x 2")]
    [InlineData("5, 2, 3, 4", 1, 0, "5 of 12 x 2")]
    [InlineData("6,", 0, null, "1 of 1 x 6")]
    public void Axes_count_what_the_options_say(string shape, int? cellAxis, int? batchAxis, string networks)
    {
        Network[] read = ReadShape(shape, Gains with { CellAxis = cellAxis, BatchAxis = batchAxis });
        Assert.Equal(networks, $"{read.Length} of {read[0].Users.Length} x {read[0].Cells.Length}");
    }

    // The element at i, j, k of each cube is 12 i + 4 j + k. Each network is given by its gains, user after user.
    [Theory]
    [InlineData("cube.npy", "sum,cell,user", "12 20 28 14 22 30 16 24 32 18 26 34")]
    [InlineData("v5-cube.mat", "user,cell,sum", "6 22 38 54 70 86")]
    [InlineData("cube.npy", "cell,network,user", "0 12 1 13 2 14 3 15|4 16 5 17 6 18 7 19|8 20 9 21 10 22 11 23")]
    [InlineData("cube.npy", "cell,cell,user", "0 4 8 12 16 20 1 5 9 13 17 21 2 6 10 14 18 22 3 7 11 15 19 23")]
    [InlineData("v5-cube.mat", "cell,cell,user,network", "0 12 4 16 8 20 1 13 5 17 9 21 2 14 6 18 10 22 3 15 7 19 11 23")]
    [InlineData("sparse-csc.npz", "cell,user", "1 0 9 0 6 10 3 0 0 0 0 12")]
    public void Axes_of_one_role_are_joined_and_powers_are_added(string file, string roles, string gains) => Assert.Equal(
        gains, string.Join('|', NetworkFile.ReadAll(Fixture("good/" + file), Normalised with { Axes = OptionValues.Axes(roles) }).Select(network =>
            string.Join(' ', network.Users.SelectMany((_, user) => network.Cells.Select((_, cell) => network.Gains[user, cell]))))));

    [Fact]
    public void Levels_in_db_are_added_as_powers()
    {
        using var folder = new TempFolder();
        string path = WriteNpy(folder, [2, 1, 2], [-60, -70, -60, double.NaN]);
        Assert.Equal("1:1=-56.99 1:2=-70", Reading.OfFile(path, Reading.Dbm with { Axes = [AxisRole.Sum, AxisRole.User, AxisRole.Cell] }).Pairs);
    }

    [Fact]
    public void Antennas_are_added_up()
    {
        Network network = NetworkFile.Read(Input("antenna-axis.mat"), Gains with { Axes = OptionValues.Axes("sum,user,cell") });
        Assert.Equal(("1 of 3 / 2 / 6", 2), (Size([network]), Solver.Solve(network, cancellation: TestContext.Current.CancellationToken).Served));
    }

    [Theory]
    [InlineData("user,cell", false, "gives 2 roles")]
    [InlineData("user,cell,sum,sum", false, "gives 4 roles")]
    [InlineData("network,user,user", false, "lacks user or cell")]
    [InlineData("network,user,cell", true, "gives every role")]
    public void Roles_that_do_not_fit_are_refused(string roles, bool transpose, string cause) => Assert.Contains(
        cause, Assert.Throws<InputException>(() => ReadShape("2, 3, 4", Gains with { Axes = OptionValues.Axes(roles), Transpose = transpose })).Cause);

    [Theory]
    [InlineData(MergeRule.Mean, "1:1=-60.886 2:2=-65")]
    [InlineData(MergeRule.MeanDb, "1:1=-61 2:2=-65")]
    [InlineData(MergeRule.First, "1:1=-60 2:2=-65")]
    [InlineData(MergeRule.Last, "1:1=-62 2:2=-65")]
    public void Repeated_sparse_levels_are_merged_as_readings(MergeRule rule, string pairs) =>
        Assert.Equal(pairs, Reading.OfFile(Input("coo-repeats.npz"), Reading.Dbm with { Merge = rule }).Pairs);

    [Fact]
    public void Repeated_linear_entries_add_up_and_take_no_rule()
    {
        string repeated = Fixture("good/sparse-repeated-entries.npz");
        Assert.Equal(Reading.OfFile(Fixture("good/fortran.npy"), Normalised).Pairs, Reading.OfFile(repeated, Normalised).Pairs);
        Assert.Contains("--merge", Assert.Throws<InputException>(() => NetworkFile.Read(repeated, Normalised with { Merge = MergeRule.Max })).Cause);
        Assert.EndsWith(
            "row 1, column 1", Assert.Throws<InputException>(() => NetworkFile.Read(Input("coo-repeats.npz"), Reading.Dbm with { Merge = MergeRule.Refuse })).Place);
    }

    [Theory]
    [InlineData(3, null, false, "no axis 4")]
    [InlineData(0, 0, false, "--batch-axis")]
    [InlineData(0, null, true, "--transpose")]
    public void Options_at_odds_are_refused(int cellAxis, int? batchAxis, bool transpose, string cause) => Assert.Contains(
        cause, Assert.Throws<InputException>(() => ReadShape("2, 3, 4", Gains with { CellAxis = cellAxis, BatchAxis = batchAxis, Transpose = transpose })).Cause,
        StringComparison.Ordinal);

    [Fact]
    public void A_stored_zero_is_a_value_and_a_stored_false_is_zero()
    {
        Assert.Equal("1:1=20 1:2=-10 2:1=-11 2:2=18", Reading.OfFile(Input("sparse-zero.npz"), Gains with { Unit = ValueUnit.Db }).Pairs);
        Assert.Equal([1, 0, 0, 1], ArrayFiles.Read(Nested("stored-false.mat")).Elements());
    }

    [Theory]
    [InlineData("v6.mat")]
    [InlineData("v7.mat")]
    [InlineData("v73.mat")]
    public void Elements_of_cell_arrays_and_struct_arrays_are_named_as_in_matlab(string file)
    {
        Assert.All(["c{3}", "C(3)", "c{4}{1}", "c{4}", "s(2).G"], name => Assert.Equal(Matrix, ArrayFiles.Read(Nested(file), name).Elements()));
        Assert.Equal(Matrix[..4], ArrayFiles.Read(Nested(file), "c{1}").Elements());
        Assert.Contains("c{2} (text)", Assert.Throws<InputException>(() => ArrayFiles.Read(Nested(file), "c{9}")).Cause, StringComparison.Ordinal);
    }

    [Fact]
    public void Stacking_is_advised_only_where_it_works()
    {
        InputException unlike = Assert.Throws<InputException>(() => NetworkFile.Read(Input("cells.mat"), Reading.Dbm));
        Assert.DoesNotContain("cat(", unlike.Message, StringComparison.Ordinal);
        Assert.Equal([1, -60, 2, -90], ArrayFiles.Read(Input("cells.mat"), "scans{1}").Elements());

        InputException alike = Assert.Throws<InputException>(() => NetworkFile.Read(Nested("alike.mat"), Normalised));
        Assert.Contains("cat(3, c{:})", alike.Remedy, StringComparison.Ordinal);
        Assert.Equal(["c{1}", "c{2}"], alike.Offers.Select(offer => offer.Changes[0].Words[1]));
    }

    [Fact]
    public void Readings_are_offered_with_what_they_need_and_their_labels_are_not()
    {
        InputException error = Assert.Throws<InputException>(() => NetworkFile.Read(Outside.Shared("data/tampere-wifi/TUT2.mat"), Reading.Dbm));
        Assert.Equal(
            ["--variable database.trainingMacs --missing 100", "--variable database.testMacs --missing 100"],
            error.Offers.Select(offer => string.Join(' ', offer.Changes)));
    }

    [Theory]
    [InlineData("one.mat", null)]
    [InlineData("octave.h5", null)]
    [InlineData("../good/plain-in-group.h5", "/run/G")]
    public void The_only_numbers_are_found_in_their_own_order(string file, string? name) =>
        Assert.Equal(Matrix, ArrayFiles.Read(Nested(file), name).Elements());

    [Fact]
    public void The_booleans_of_h5py_are_numbers() => Assert.Equal(Matrix.Select(value => value > 0 ? 1.0 : 0), ArrayFiles.Read(Nested("booleans.h5")).Elements());

    private static ReadOptions Normalised => Gains with { Noise = Power.FromDbm(0) };

    private static string Nested(string name) => Fixture("nested/" + name);

    private static Network[] ReadShape(string shape, ReadOptions options)
    {
        using var folder = new TempFolder();
        int[] lengths = [.. shape.Split(',', StringSplitOptions.RemoveEmptyEntries).Select(int.Parse)];
        double[] values = [.. Enumerable.Range(1, lengths.Aggregate((product, length) => product * length)).Select(number => 1e-9 * number)];
        return [.. NetworkFile.ReadAll(WriteNpy(folder, lengths, values), options)];
    }
}
