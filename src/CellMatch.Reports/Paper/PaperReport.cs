namespace CellMatch.Reports.Paper;

/// <summary>The reproduction as a Markdown page: the figures, the complexity table and the claims.</summary>
internal static class PaperReport
{
    private static IEnumerable<string[]> ClaimsTable(IEnumerable<Claim> claims) =>
    [
        ["Source", "The paper says", "We measure", "Result, 95% interval", "Verdict"],
        .. claims.Select(claim => new[] { claim.Source, claim.Statement, claim.Quantity, claim.Measured.ToString(), claim.Verdict }),
    ];

    public static void Write(TextWriter writer, string preface, IEnumerable<string[]> complexity, IEnumerable<Claim> claims)
    {
        writer.WriteLine("# Reproduction of arXiv 1409.5828\n");
        writer.WriteLine("Mlika, Goonewardena, Ajib and Elbiaze, *User-Base Station Association in HetSNets: Complexity and Efficient Algorithms*.");
        writer.WriteLine($"{preface} Bands and bars are 95% intervals.");
        foreach (var (at, study) in PaperStudies.All.Where(study => study.Caption is not null).Index())
        {
            writer.WriteLine($"\n## Figure {at + 1}. {study.Caption}\n\n![{study.Caption}](figures/{study.Name}.png)\n");
            writer.WriteLine($"[Study file](studies/{study.Name}.toml), [numbers](results/{study.Name}/summary.csv)");
        }

        writer.WriteLine("\n## Table I. Complexity\n\nK = 10 and T = 1000. Times are for one verified solve on one thread of this machine.\n");
        WriteTable(writer, complexity);
        writer.WriteLine("\n## Claims\n");
        WriteTable(writer, ClaimsTable(claims));
    }

    private static void WriteTable(TextWriter writer, IEnumerable<string[]> headerAndRows)
    {
        foreach (var (at, row) in headerAndRows.Index())
        {
            writer.WriteLine($"| {string.Join(" | ", row)} |{(at == 0 ? "\n|" + string.Concat(row.Select(_ => "---|")) : "")}");
        }
    }
}
