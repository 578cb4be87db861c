namespace CellMatch.Cli.Tests.Architecture;

/// <summary>Holds the compiled assemblies to the tables of docs/architecture.md. To allow a use, add it to its row there.</summary>
public class ArchitectureTests
{
    private const string Solvers = "Solvers", Seam = "Solvers/Seam";

    /// <summary>A list's entry for the public members of <see cref="Solvers"/> alone.</summary>
    private const string PublicSolvers = "public Solvers";

    private static readonly CompiledUses Compiled = new();

    [Fact]
    public void Every_place_has_a_row_that_lists_just_what_it_uses()
    {
        Dictionary<string, string[]> stated = StatedLists();
        List<string> faults = [.. stated.Keys.Except(Compiled.Places).Select(place => $"{place} has a row, but no code.")];
        foreach (string place in Compiled.Places)
        {
            Dictionary<string, Use> uses = EntriesOf(place);
            string[] list = stated.GetValueOrDefault(place, []);
            faults.AddRange(stated.ContainsKey(place) ? [] : [$"{place} has no row."]);
            faults.AddRange(uses.Keys.Except(list).Select(entry => $"{place} does not list {entry}, but {uses[entry].Example}."));
            faults.AddRange(list.Except(uses.Keys).Select(entry => $"{place} lists {entry}, but does not use it."));
        }

        Assert.True(faults.Count == 0, string.Join('\n', ["The code and docs/architecture.md differ.", .. faults]));
    }

    // These hold whatever the tables say.
    [Fact]
    public void Other_packages_use_nothing_inside_the_solvers_but_the_seam_of_milp()
    {
        Use[] inside = [.. Compiled.All.Where(use => use.From.StartsWith("CellMatch.", StringComparison.Ordinal) && IsOfSolvers(use.To) && !use.IsPublic)];

        Assert.NotEmpty(inside);
        Assert.All(inside, use => Assert.True(use is { From: "CellMatch.Milp", To: Seam }, use.Example));
    }

    [Fact]
    public void The_core_has_no_dependency_and_no_two_of_its_folders_use_each_other()
    {
        string[] order = ["Model", "Portfolio", Solvers, "Radio", "Declarations", "Frames", "Plans", "Scheduling", "Studies"];

        Assert.All(Compiled.All.Where(use => Rank(use.From) >= 0), use => Assert.True(Rank(use.To) >= 0 && Rank(use.To) <= Rank(use.From), use.Example));

        int Rank(string place) => Array.IndexOf(order, place.Split('/')[0]);
    }

    private static bool IsOfSolvers(string place) => place.Split('/')[0] == Solvers;

    /// <summary>What the place's list should hold, each with a use that shows it. A folder of the solvers goes by its own name.</summary>
    private static Dictionary<string, Use> EntriesOf(string place)
    {
        Use[] uses = [.. Compiled.All.Where(use => use.From == place).OrderBy(use => use.IsPublic)];
        bool isOnlyPublic = !IsOfSolvers(place) && uses.Where(use => use.To == Solvers).All(use => use.IsPublic);
        return uses.DistinctBy(use => use.To).ToDictionary(use => use.To == Solvers && isOnlyPublic ? PublicSolvers : use.To.Split('/')[^1]);
    }

    /// <summary>The first and last columns of the tables whose last heading is "May use".</summary>
    private static Dictionary<string, string[]> StatedLists()
    {
        Dictionary<string, string[]> lists = [];
        bool isInTable = false;
        foreach (string line in File.ReadLines(Path.Combine(Outside.RepositoryRoot, "docs", "architecture.md")))
        {
            string[] fields = line.Split('|', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
            isInTable = line.StartsWith('|') && (isInTable || fields[^1] == "May use");
            if (isInTable && fields[0].StartsWith('`'))
            {
                lists.Add(fields[0].Trim('`'), fields[^1] == "Nothing" ? [] : fields[^1].Split([',', ';'], StringSplitOptions.TrimEntries));
            }
        }

        return lists;
    }
}
