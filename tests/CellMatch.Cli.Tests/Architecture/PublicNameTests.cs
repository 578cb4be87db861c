using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using CellMatch.Formats;
using CellMatch.Milp;
using CellMatch.Reports;

namespace CellMatch.Cli.Tests.Architecture;

/// <summary>A name is public only if docs/api.md shows it. Either show a new one there, or make it internal.</summary>
public sealed partial class PublicNameTests
{
    private static readonly Type[] OneOfEachPackage = [typeof(Network), typeof(NetworkFile), typeof(IntegerProgram), typeof(HtmlReport)];

    /// <summary>What any .NET type may have, and the indexer.</summary>
    private static readonly string[] Usual = ["Equals", "GetHashCode", "ToString", "Message", "Item"];

    [Fact]
    public void The_reference_shows_every_public_name()
    {
        string page = File.ReadAllText(Path.Combine(Outside.RepositoryRoot, "docs", "api.md"));
        List<string> missing = [];
        foreach (Type type in OneOfEachPackage.SelectMany(one => one.Assembly.GetExportedTypes()))
        {
            string[] shown = [.. CodeWord().Matches(TextOn(type, page)).Select(word => word.Groups[1].Value)];
            missing.AddRange(MembersOf(type).Prepend(type.Name).Except(shown).Select(name => $"{type.Name}: {name}"));
        }

        Assert.True(missing.Count == 0, string.Join('\n', ["docs/api.md does not show these public names.", .. missing]));
    }

    /// <summary>The type's row. <see cref="ReadOptions"/> has a table of its own.</summary>
    private static string TextOn(Type type, string page) => type == typeof(ReadOptions)
        ? page.Split("\n## ").Single(section => section.StartsWith("Files", StringComparison.Ordinal))
        : page.Split('\n').FirstOrDefault(line => line.StartsWith($"| `{type.Name}` |", StringComparison.Ordinal), "");

    private static IEnumerable<string> MembersOf(Type type) =>
        from member in type.GetMembers(BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly)
        where member is not (MethodBase { IsSpecialName: true } or FieldInfo { IsSpecialName: true })
        where !member.IsDefined(typeof(CompilerGeneratedAttribute)) && !Usual.Contains(member.Name)
        select member.Name;

    [GeneratedRegex(@"`(\w+)`")]
    private static partial Regex CodeWord();
}
