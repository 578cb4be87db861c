using System.CommandLine;
using System.Text.RegularExpressions;

namespace CellMatch.Cli.Tests;

public class HelpTests
{
    /// <summary>Every command, so a new one is held to these tests without being named here.</summary>
    public static TheoryData<string> Commands => [.. CommandTree.For(["--help"]).Subcommands.Select(command => command.Name)];

    [Theory]
    [MemberData(nameof(Commands))]
    public void Every_option_is_listed_once_in_a_group_of_HelpGroups(string name)
    {
        Command command = Whole(name);
        string page = Tool.Output(name, "--help-all").ReplaceLineEndings("\n");
        IEnumerable<string> unlisted = HelpGroups.Of(command).Where(group => group.Title == HelpGroups.Unlisted).SelectMany(group => group.Options)
            .Select(option => option.Name);

        Assert.True(!unlisted.Any(), $"Give these options a group in src/CellMatch.Cli/HelpGroups.cs: {string.Join(' ', unlisted)}");
        Assert.All(command.Options.Where(option => !option.Hidden), option =>
            Assert.Single(Regex.Matches(page, $@"^  {option.Name}[ ,].* {Regex.Escape(option.Description!)}$", RegexOptions.Multiline)));
    }

    [Theory]
    [MemberData(nameof(Commands))]
    public void Examples_come_first_and_parse_and_a_long_list_begins_with_common_options(string name)
    {
        Command command = Whole(name);
        string[] examples = Help.ExamplesOf(command);

        Assert.NotEmpty(examples);
        Assert.All(examples, example => Assert.Empty(command.Parse(example["cellmatch ".Length..]).Errors));
        Assert.True(command.Options.Count < 20 || HelpGroups.Of(command).First().Title == "Common options", $"Name the common options of {name} in HelpGroups.");
    }

    [Theory]
    [MemberData(nameof(Commands))]
    public void The_short_help_fits_a_screen_and_says_how_many_options_the_whole_adds(string name)
    {
        string brief = Tool.Output(name, "--help");
        int more = OptionRows(Tool.Output(name, "--help-all")) - OptionRows(brief);
        int rows = Page(Whole(name), 99, isWhole: false).TrimEnd().Split('\n').Sum(line => 1 + (line.Length / 100));

        Assert.InRange(rows, 1, 40);
        Assert.Equal(more > 0, brief.Contains($"'cellmatch {name} --help-all' shows {more} more options.", StringComparison.Ordinal));

        static int OptionRows(string page) => Regex.Count(page, "^  --", RegexOptions.Multiline);
    }

    [Fact]
    public void The_tool_s_own_help_names_both_kinds() => Assert.Matches(@"(?s)Commands:.*  --help, .*  --help-all ", Tool.Output("--help"));

    [Theory]
    [InlineData("--power-control")]
    [InlineData("--reliability", "0.9")]
    [InlineData("--pairing", "strongest")]
    [InlineData("--min-power-dbm", "3")]
    public void The_help_of_plan_offers_no_rule_that_a_plan_refuses(params string[] rule)
    {
        ProgramRun run = Tool.Run(["plan", "examples/office.json", .. rule]);

        Assert.Equal(2, run.ExitCode);
        Assert.DoesNotContain("There is no option", run.Error, StringComparison.Ordinal);
        Assert.DoesNotContain($"  {rule[0]} ", Tool.Output("plan", "--help-all"), StringComparison.Ordinal);
    }

    [Fact]
    public void The_short_help_of_solve_has_the_examples_and_the_common_options()
    {
        string screen = Tool.Output("solve", "--help");

        Assert.Matches(@"(?s)Examples:\s+cellmatch solve .*Common options:.*--unit .*--threshold-db .*--algorithm .*--time-limit .*--out .*--json ", screen);
    }

    [Fact]
    public void On_a_narrow_terminal_only_examples_run_over_and_no_word_is_lost()
    {
        Command solve = Whole("solve");
        string narrow = Page(solve, 79);

        Assert.All(narrow.Split('\n').Where(line => line.Length > 79), line => Assert.StartsWith("  cellmatch ", line, StringComparison.Ordinal));
        Assert.Equal(Regex.Split(Page(solve, int.MaxValue), @"\s+"), Regex.Split(narrow, @"\s+"));
    }

    [Theory]
    [InlineData(false, "n.json", "--json", "--noise-dbm", "-95", "--seed=3")]
    [InlineData(false, "-")]
    [InlineData(true, "--sites-file", "s.csv")]
    [InlineData(true, "--shadowing")]
    [InlineData(true, "n.json", "--jsno")]
    [InlineData(true, "-h")]
    [InlineData(true, "--help-all")]
    public void Options_for_positions_are_built_only_where_they_may_be_meant(bool areBuilt, params string[] words) =>
        Assert.Equal(areBuilt, CommandTree.For(["solve", .. words]).Subcommands[0].Options.Any(option => option.Name == "--sites-file"));

    private static Command Whole(string name) => CommandTree.For([name, "--help"]).Subcommands.Single();

    private static string Page(Command command, int width, bool isWhole = true)
    {
        using var writer = new StringWriter { NewLine = "\n" };
        new HelpPage(writer, width).Write(command, isWhole);
        return writer.ToString();
    }
}
