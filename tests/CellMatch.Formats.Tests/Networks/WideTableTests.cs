using System.Globalization;
using CellMatch.Formats.Tables;

namespace CellMatch.Formats.Tests.Networks;

public sealed class WideTableTests
{
    private const string Clean = "user,a,b\nü1,-60.5,-80\nu2,,-55\n", Named = "ü1:a=-60.5 ü1:b=-80 u2:b=-55", Numbered = "1:1=-60.5 1:2=-80 2:2=-55";

    [Theory]
    [InlineData(Clean)]
    [InlineData("user,a,b\r\nü1,-60.5,-80\r\nu2,,-55")]
    [InlineData("user,a,b\rü1,-60.5,-80\ru2,,-55\r")]
    [InlineData("user;a;b\nü1;-60,5;-80\nu2;;-55\n")]
    [InlineData("user\ta\tb\nü1\t-60,5\t-80\nu2\t\t-55\n")]
    [InlineData("user|a|b\nü1|-60.5|-80\nu2|NA|-55\n")]
    [InlineData("# user a b\nü1   -6.05e+01  -80\nu2   nan  -55\n")]
    [InlineData("sep=;\nuser;a;b\nü1;-60.5;-80\nu2;;-55\n")]
    [InlineData("\"user\",\"a\",\"b\"\n\"ü1\",\"-60,5\",\"-80\"\n\"u2\",\"\",\"-55\"\n")]
    [InlineData(" USER , a , b \n ü1 , -60.5 ,\u00A0-80\n\n   \nu2, NaN, -55\n,,\n,,\n")]
    [InlineData("user,a,b,\nü1,\u221260.5,\u221280,\nu2,-inf,\u221255,\n")]
    [InlineData("Survey of March,,\n,,\nuser,a,b\n,dBm,dBm\nü1,-60.5,-80\nu2,n/a,-55\n")]
    [InlineData("Hall 2, east wing\nRows,2\nuser,a,b\nü1,-60.5,-80\nu2,,-55\n")]
    [InlineData("# Exported, by hand, today\nuser;a;b\nü1;-60,5;-80\nu2;;-55\n")]
    [InlineData("Who,Values,\nuser,a,b\nü1,-60.5,-80\nu2,,-55\n")]
    [InlineData(",user,a,b\n0,ü1,-60.5,-80\n1,u2,,-55\n")]
    [InlineData("Unnamed: 0,user,a,b\n4,ü1,-60.5,-80\n9,u2,,-55\n")]
    [InlineData(",a,b\nü1,-60.5,-80\nu2,,-55\n")]
    [InlineData("a,b,user\n-60.5,-80,ü1\n,-55,u2\n")]
    [InlineData("user,Time (s),gps_lat,Longitude,a,b,Remarks\nü1,1,-37.8,144.9,-60.5,-80,\"ok, fine\"\nu2,2,-37.9,144.8,,-55,\"two\nlines\"\n")]
    [InlineData("```csv\nuser,a,b\nü1,-60.5,-80\nu2,,-55\n```\n")]
    public void A_table_as_people_save_it_reads_like_the_clean_one(string text) => Assert.Equal(Named, Reading.Of(text).Pairs);

    [Theory]
    [InlineData("-60.5,-80\n,-55\n")]
    [InlineData("-60,5;-80;\n;-55;\n")]
    [InlineData("Survey,\n,\n-60.5,-80\n\n,-55\n")]
    [InlineData("  -6.0500000e+01  -8.0000000e+01\n             NaN  -5.5000000e+01\n")]
    [InlineData(",0,1\n0,-60.5,-80\n1,,-55\n")]
    [InlineData("0,1\n-60.5,-80\n,-55\n")]
    [InlineData("0,-60.5,-80\n1,,-55\n")]
    public void Without_names_ids_are_numbers_from_one(string text)
    {
        Reading read = Reading.Of(text);
        Assert.Equal((Numbered, 2, 2), (read.Pairs, read.Network.Users.Length, read.Network.Cells.Length));
    }

    [Theory]
    [InlineData("user,101,7\nu1,-60,-80\n", "u1:101=-60 u1:7=-80")]
    [InlineData("101,7\n-60,-80\n", "1:101=-60 1:7=-80")]
    [InlineData("u1,-60,-80\nu2,-61,\n", "u1:1=-60 u1:2=-80 u2:1=-61")]
    [InlineData("u1,,\nu2,-61,-70\n", "u2:1=-61 u2:2=-70")]
    [InlineData("-60,-80\n,\n-61,\n", "1:1=-60 1:2=-80 3:1=-61")]
    [InlineData("-60\n-70\n", "1:1=-60 2:1=-70")]
    [InlineData("macro\n-60\n", "1:macro=-60")]
    [InlineData("AP,station\n-60,-70\n", "1:AP=-60 1:station=-70")]
    [InlineData("user,AP,b\nu,-60,-70\n", "u:AP=-60 u:b=-70")]
    [InlineData("room,a\nhall,-60\nlab,-70\n", "hall:a=-60 lab:a=-70")]
    [InlineData("10,5\n-3,8\n", "1:1=10 1:2=5 2:1=-3 2:2=8")]
    [InlineData("user,a\nm,\nu,-60\n", "u:a=-60")]
    [InlineData("user,a\n-1,-60\n-2,-70\n", "-1:a=-60 -2:a=-70")]
    [InlineData("id,W,X,Y\n7,-60,-70,-80\n", "7:W=-60 7:X=-70 7:Y=-80")]
    [InlineData("id,a\n007,-60\n7,-70\n", "007:a=-60 7:a=-70")]
    public void Names_and_values_are_told_apart(string text, string pairs) => Assert.Equal(pairs, Reading.Of(text).Pairs);

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    [InlineData("sv-SE")]
    public void The_locale_changes_nothing(string locale)
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo(locale);
        try
        {
            Reading read = Reading.Of("ID,TIME,a,b\nü1,1,-60.5,-80\nu2,2,,-55\n");
            Assert.Equal(Named, read.Pairs);
            Assert.Contains("from -80 to -55; noise -95 dBm", read.Log, StringComparison.Ordinal);
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Theory]
    [InlineData("", null, "empty")]
    [InlineData("user,a,b\n", "line 1", "no rows")]
    [InlineData("user,a,b\nu1,-60\n", "line 2", "2 fields")]
    [InlineData("-60,-70\n-60,-70,-80\n", "line 2", "3 fields")]
    [InlineData("-60\n-60,-70\n-60,-70\n", "line 2", "2 fields")]
    [InlineData("Hall 2, east\n-60,-70,-80\n", "line 2", "title")]
    [InlineData("user,a,a\nu1,-60,-70\n", "line 1, column 3", "repeated")]
    [InlineData("user,a\nu1,-60\n\nu1,-70\n", "line 4, column 1 ('user')", "repeated")]
    [InlineData("-60,100\n-60,-70\n", "line 1, column 2", "--missing 100")]
    [InlineData("-60,-999\n", "line 1, column 2", "--missing -999")]
    [InlineData("-60,inf\n", "line 1, column 2", "not plausible")]
    [InlineData("about -60,-70\n-61,-71\n", "line 1, column 1", "not a number")]
    [InlineData("user,a,b\nu1,#DIV/0!,-70\n", "line 2, column 2 ('a')", "not a number")]
    [InlineData("user,a,b\nu1,-60 mW,-70\n", "line 2, column 2 ('a')", "not a number")]
    [InlineData("user,a\nu1,-60\nu2,-70\nTotal,-130\n", "line 4, column 1 ('user')", "totals")]
    [InlineData("user,a\n\"5 dish,-60\n7\" dish,-70\n", "line 2, column 1", "quote")]
    [InlineData("user\ta\nu1\t-60,125\n", "line 2, column 2 ('a')", "thousands")]
    [InlineData("user;a\nu1;-60,5\nu2;-1.250\n", "line 3, column 2 ('a')", "thousands")]
    [InlineData("0.5,0.001\n0.0001,0.2\n", null, "--unit linear")]
    [InlineData("12.9,-60,-70\n14.2,-65,-75\n", "column '1'", "coordinates")]
    [InlineData("\u001f\u0008\0\0\0\0packed", null, "not a text file")]
    public void What_cannot_be_read_is_refused_with_its_place_and_cause(string text, string? place, string words)
    {
        InputException error = Reading.Refusal(text);
        Assert.Equal(place, error.Place);
        Assert.Contains(words, error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(ValueUnit.Dbm, "-60")]
    [InlineData(ValueUnit.Linear, "1e-8")]
    [InlineData(ValueUnit.Linear, "6e-5+8e-5i")]
    [InlineData(ValueUnit.Linear, "(-6e-05-8e-05j)")]
    [InlineData(ValueUnit.Db, "-80")]
    [InlineData(ValueUnit.LossDb, "80")]
    public void Every_unit_gives_the_same_gain(ValueUnit unit, string value) =>
        Assert.Equal(1e-8, Reading.Of($"a\n{value}\n", Reading.Dbm with { Unit = unit, Power = Power.FromDbm(20) }).Network.Gains[0, 0], 1e-20);

    [Fact]
    public void Short_numbers_are_rounded_as_the_runtime_rounds_them()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 100_000; trial++)
        {
            string digits = random.NextInt64((long)Math.Pow(10, random.Next(1, 12))).ToString(CultureInfo.InvariantCulture);
            string text = (trial % 2 == 0 ? "-" : "") + (trial % 5 == 0 ? digits : digits.Insert(random.Next(digits.Length), "."));
            Assert.True(Text.NumberText.TryParse(text, out double value));
            Assert.Equal(BitConverter.DoubleToInt64Bits(double.Parse(text, CultureInfo.InvariantCulture)), BitConverter.DoubleToInt64Bits(value));
        }
    }

    [Fact]
    public void Nothing_that_a_table_needs_is_guessed()
    {
        Assert.Contains("--unit", Reading.Refusal(Clean, Reading.Dbm with { Unit = null }).Remedy, StringComparison.Ordinal);
        Assert.Contains("--noise-dbm", Reading.Refusal(Clean, Reading.Dbm with { Noise = null }).Remedy, StringComparison.Ordinal);
        Assert.Contains("--threshold-db", Reading.Refusal(Clean, Reading.Dbm with { Threshold = null }).Remedy, StringComparison.Ordinal);
        Assert.Contains("--power-dbm", Reading.Refusal(Clean, Reading.Dbm with { Unit = ValueUnit.Db }).Remedy, StringComparison.Ordinal);
        Assert.Contains("--unit dbm", Reading.Refusal(Clean, Reading.Linear).Remedy, StringComparison.Ordinal);
        Assert.Contains("--variable", Reading.Refusal(Clean, Reading.Dbm with { Variable = "G" }).Cause, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("-60,0\n0,-70\n", ValueUnit.Dbm, "--missing 0")]
    [InlineData("-60,-100,-71\n-100,-64,-98\n-83,-100,-66\n", ValueUnit.Dbm, "--missing -100")]
    [InlineData("-60,-97,-71\n-97,-64,-88\n-83,-97,-66\n", ValueUnit.Dbm, "--missing -97")]
    [InlineData("80,95\n120,70\n", ValueUnit.Linear, "--unit loss-db")]
    [InlineData("5,80,90\n9,95,70\n12,100,85\n", ValueUnit.LossDb, "--user-column 1")]
    [InlineData("-37.81,-75.21,-60\n-37.82,-75.22,-75\n-37.83,-75.23,-90\n", ValueUnit.Dbm, "--skip-columns 1,2")]
    [InlineData("-80,-95\n-120,-70\n", ValueUnit.LossDb, "--unit db")]
    [InlineData("80,95\n120,70\n", ValueUnit.Db, "--unit loss-db")]
    public void Doubtful_values_are_refused_with_what_settles_them(string text, ValueUnit unit, string words) =>
        Assert.EndsWith(words, Reading.Refusal(text, Reading.Linear with { Unit = unit }).Offers[0].ToString(), StringComparison.Ordinal);

    [Theory]
    [InlineData("-37.81,-60\n-37.82,-75\n-37.83,-90\n")]
    [InlineData("-60,-90,-90\n-90,-60,-90\n-90,-90,-60\n")]
    public void A_far_cell_and_a_matrix_typed_by_hand_raise_no_doubt(string text) => Assert.Equal(3, Reading.Of(text).Network.Users.Length);

    // Ties from rounding, ties from a symmetric layout, and two far cells.
    [Theory]
    [InlineData("-60,-97,-71\n-97,-64,-96\n-83,-97,-66\n")]
    [InlineData("-52.72,-85.3005,-71.1\n-85.3005,-54.2,-79.11\n-76.4,-85.3005,-56.8\n")]
    [InlineData("-50.2,-88.11,-91.32\n-61.7,-88.15,-91.41\n-55.3,-88.21,-91.36\n")]
    public void What_a_small_clean_draw_shows_by_chance_raises_no_doubt(string text) => Assert.Equal(9, Reading.Of(text).Network.Gains.EntryCount);

    [Fact]
    public void Normalised_levels_between_0_and_1_dB_are_in_doubt_only_if_they_are_many()
    {
        ReadOptions normalised = Reading.Dbm with { Noise = Power.FromDbm(0) };

        Assert.Equal("1:1=0.3 2:1=0.5", Reading.Of("0.3\n0.5\n", normalised).Pairs);
        Assert.Contains("between 0 and 1", Reading.Refusal("0.3,0.1,0.9\n0.5,0.2,0.4\n", normalised).Cause, StringComparison.Ordinal);
    }

    [Fact]
    public void Small_whole_gains_are_neither_a_header_nor_an_index()
    {
        GainMatrix gains = Reading.Of("1,2,3,4,5\n2,0,0,0,0\n3,0,0,0,0\n", Reading.Linear).Network.Gains;
        Assert.Equal((3, 5, 5.0, 3.0), (gains.UserCount, gains.CellCount, gains[0, 4], gains[2, 0]));
    }

    [Theory]
    [InlineData("ap*", "1:AP1=-60 1:AP2=-70")]
    [InlineData("2-3", "1:AP2=-70 1:other=-80")]
    [InlineData("ap1, OTHER", "1:AP1=-60 1:other=-80")]
    [InlineData("*", "1:AP1=-60 1:AP2=-70 1:other=-80")]
    [InlineData("lat", "1:lat=-37")]
    public void Columns_are_chosen_by_pattern_range_or_name(string columns, string pairs) =>
        Assert.Equal(pairs, Reading.Of("AP1,AP2,other,lat\n-60,-70,-80,-37\n", Reading.Dbm with { Columns = [columns] }).Pairs);

    [Fact]
    public void Markers_may_be_numbers_or_words() =>
        Assert.Equal("1:1=-60 2:3=-70", Reading.Of("-60,100,-\n-110,-,-70\n", Reading.Dbm with { Missing = ["100", "-110", "-"] }).Pairs);

    [Fact]
    public void A_marker_is_no_evidence_about_the_header()
    {
        Assert.Equal(
            "1:1=-80 1:2=-95 2:2=-70", Reading.Of("80,95\n-99,70\n", Reading.Linear with { Unit = ValueUnit.LossDb, Missing = ["-99"] }).Pairs);
        Assert.Equal("u:100=-60", Reading.Of("user,100\nu,-60\n", Reading.Dbm with { Missing = ["100"] }).Pairs);
    }

    [Fact]
    public void A_header_row_can_be_named() =>
        Assert.Equal("1:5=-60 1:b=-70", Reading.Of("one,two\n5,b\n-60,-70\n", Reading.Dbm with { HeaderRow = 2 }).Pairs);

    [Fact]
    public void Transposed_rows_are_cells_and_may_carry_their_properties()
    {
        Reading read = Reading.Of("cell,power_dbm,always_on,u1,u2\nm,40,yes,-60,\nc,20,,-70,-80\n", Reading.Dbm with { Transpose = true });
        Assert.Equal("u1:m=-60 u1:c=-70 u2:c=-80", read.Pairs);
        Assert.Equal([new Cell("m", Power.FromDbm(40)) { AlwaysOn = true }, new Cell("c", Power.FromDbm(20))], read.Network.Cells.ToArray());
    }

    [Theory]
    [InlineData("=1+1")]
    [InlineData("'=1+1")]
    [InlineData("''@x")]
    [InlineData("'plain")]
    [InlineData("-5")]
    [InlineData("＝1+1")]
    [InlineData("＋1")]
    [InlineData("－1")]
    [InlineData(" ＠x")]
    [InlineData("5\" dish")]
    [InlineData("<script>")]
    [InlineData("[red]")]
    [InlineData(" a, \"b\";\tc\nd ")]
    public void An_id_that_we_write_is_no_formula_and_comes_back_unchanged(string id)
    {
        Assert.DoesNotMatch("^\"? ?[=+@＝＋－＠-]", Csv.Field(id));
        Network network = Reading.Of($"user,{Csv.Field(id)}\n{Csv.Field(id)},-60\n").Network;
        Assert.Equal((id, id), (network.Users[0].Id, network.Cells[0].Id));
    }

    [Fact]
    public void Rows_past_the_sample_are_read_and_checked()
    {
        string rows = string.Concat(Enumerable.Range(1, 500).Select(k => $"u{k},-60,-{50 + (k % 40)}\n"));
        Assert.Equal(1000, Reading.Of("user,a,b\n" + rows).Network.Gains.EntryCount);
        Assert.Equal("line 502", Reading.Refusal("user,a,b\n" + rows + "v,-60\n").Place);
    }

    [Fact]
    public void Sizes_past_the_limits_are_refused()
    {
        Assert.Contains("200,000 columns", Reading.Refusal(new string(',', Limits.Columns) + "-60").Cause, StringComparison.Ordinal);
        Assert.Contains(
            "characters in an id", Reading.Refusal($"user,a\n{new string('u', Limits.IdLength + 1)},-60\n").Cause, StringComparison.Ordinal);
        Assert.Contains("limit", Reading.Refusal("user,a\n\"" + new string('u', 20_000_000)).Cause, StringComparison.Ordinal);
    }
}
