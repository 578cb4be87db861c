namespace CellMatch.Cli.Tests;

/// <summary>The recipes in examples/recipes, run by real Octave and Python against the built tool.</summary>
public sealed class RecipeTests
{
    private static readonly string Recipes = Path.Combine(Outside.RepositoryRoot, "examples", "recipes");

    // The second user cannot have 10 dB beside another cell, so the others take one cell each.
    // The first has 10^-6 / (10^-8.5 + 10^-9 + 10^-9.5), which is 23.5 dB.
    [Fact]
    public void The_octave_example_prints_its_association() => Assert.Equal(
        ["optimal: 3 served", "user 1 on cell 1 at 23.5 dB", "user 3 on cell 2 at 20.3 dB", "user 4 on cell 3 at 20.5 dB"], Octave("four_users"));

    // Each rate is log2(1 + SINR) of those links. The second user needs a slot without the others.
    [Fact]
    public void The_octave_example_prints_its_rates_and_its_frame() => Assert.Equal(
        ["user 1 gets 7.8 bit/s/Hz", "user 3 gets 6.8 bit/s/Hz", "user 4 gets 6.8 bit/s/Hz", "optimal: 2 slots; user 2 has 1 of them"], Octave("four_users_frame"));

    [Fact]
    public void The_python_example_prints_its_association() => Assert.Equal(
        ["optimal: 3 served", "user 0 on cell 0 at 23.5 dB", "user 2 on cell 1 at 20.3 dB", "user 3 on cell 2 at 20.5 dB"],
        Run(Python.WithScipy(), "-B", "four_users.py"));

    [Fact]
    public void Octave_solves_a_complex_batch_and_a_sparse_matrix_and_hears_of_bad_input() => Assert.Equal(
        ["[1 0;0 2;2 1]", "[1;0;2]", "cellmatch:failed 1"],
        Octave("""
            H = [3i 0; 0 0; 0 -3]; options = '--unit linear --power-dbm 0 --noise-dbm 0 --threshold-db 9';
            disp(mat2str(associate(cat(3, H, H([2 3 1], :)), options).serving_cell));
            disp(mat2str(associate(sparse(abs(H) .^ 2), options).serving_cell));
            try, associate(-ones(2), options); catch failure, fprintf('%s %d\n', failure.identifier, numel(strfind(failure.message, 'cannot be negative'))); end
            """));

    [Fact]
    public void Python_solves_a_complex_batch_and_a_sparse_matrix_and_hears_of_bad_input() => Assert.Equal(
        ["[[0, -1, 1], [-1, 1, 0]]", "[0, 2]", "True"],
        Run(Python.WithScipy(), "-B", "-c", """
            import numpy as np, scipy.sparse
            from associate import associate
            H, options = np.array([[3j, 0], [0, 0], [0, -3]]), dict(unit="linear", power_dbm=0, noise_dbm=0, threshold_db=9)
            print(associate(np.stack([H, H[[1, 2, 0]]]), **options)["serving_cell"].tolist())
            print(associate(scipy.sparse.lil_matrix(abs(H) ** 2), "--transpose", **options)["serving_cell"].tolist())
            try:
                associate(-np.ones((2, 2)), **options)
            except RuntimeError as failure:
                print("cannot be negative" in str(failure))
            """));

    // Each user hears one cell, 35 dB above the noise. At -100 dBm the two others would leave it less than the threshold of 34 dB.
    [Fact]
    public void Both_recipes_show_what_a_refusal_offers_and_take_it()
    {
        string[] octave = Octave("""
            received = 40 * eye(3) - 100; options = '--unit dbm --noise-dbm -95 --threshold-db 34';
            try, associate(received, options); catch failure, disp(failure.message); end
            disp(associate(received, [options ' --missing -100']).served);
            """);
        string[] python = Run(Python.WithScipy(), "-B", "-c", """
            import numpy as np
            from associate import associate
            received, options = 40 * np.eye(3) - 100, dict(unit="dbm", noise_dbm=-95, threshold_db=34)
            try:
                associate(received, **options)
            except RuntimeError as failure:
                print(failure)
            print(associate(received, missing=-100, **options)["served"])
            """);

        Assert.All([octave, python], printed =>
        {
            Assert.Matches("exactly -100.*--missing -100.*--literal", string.Join(' ', printed));
            Assert.Equal("3", printed[^1]);
        });
    }

    [Fact]
    public void An_algorithm_in_octave_is_scored_as_the_manual_shows()
    {
        using var folder = new TempFolder();
        string[] printed = Octave($"addpath(pwd); cd('{folder.Path}'); own_algorithm");

        Assert.Equal("Valid: all 200 results.", printed[0]);
        Assert.Contains(string.Join('\n', printed), File.ReadAllText(Path.Combine(Outside.RepositoryRoot, "docs", "compare.md")));
    }

    [Fact]
    public void The_manual_shows_the_example_as_it_is() =>
        Assert.Contains(File.ReadAllText(Path.Combine(Recipes, "four_users.m")), File.ReadAllText(Path.Combine(Outside.RepositoryRoot, "docs", "recipes.md")));

    private static string[] Octave(string code) => Run(Outside.Program("octave-cli"), "--norc", "--eval", code);

    private static string[] Run(string program, params string[] arguments)
    {
        string path = AppContext.BaseDirectory + Path.PathSeparator + Environment.GetEnvironmentVariable("PATH");
        ProgramRun run = Outside.Run(program, arguments, Recipes, new Dictionary<string, string> { ["PATH"] = path });
        Assert.True(run.ExitCode == 0, run.Error);
        return run.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
    }
}
