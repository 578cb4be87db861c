using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using CellMatch.Reports.Html;

namespace CellMatch.Reports;

/// <summary>A solution as one web page that needs no network: headline numbers, a map or heat map, the SINR distribution and a table of users.</summary>
public static partial class HtmlReport
{
    /// <summary>Joined into one module in this order; each file uses only those before it.</summary>
    private static readonly string[] Scripts = ["dom.js", "model.js", "charts.js", "map.js", "heatmap.js", "detail.js", "table.js", "main.js"];

    /// <summary>Writes the page as UTF-8 and leaves the stream open. Safe to call from several threads at once.</summary>
    /// <param name="solution">The answer to show.</param>
    /// <param name="stream">Where the page goes, such as a file from <see cref="File.Create(string)"/>.</param>
    /// <param name="title">The heading, such as the network's file name; null for a general one.</param>
    public static void Write(Solution solution, Stream stream, string? title = null)
    {
        ArgumentNullException.ThrowIfNull(solution);
        ArgumentNullException.ThrowIfNull(stream);
        string style = Asset("report.css"), script = string.Join("\n", Scripts.Select(Asset));
        var slots = new Dictionary<string, string>
        {
            // Should an id ever get into the markup, the browser still runs only our script and fetches nothing.
            ["policy"] = $"default-src 'none'; style-src '{Hash(style)}'; script-src '{Hash(script)}'; img-src data:; base-uri 'none'; form-action 'none'",
            ["title"] = WebUtility.HtmlEncode(string.IsNullOrWhiteSpace(title) ? "User association" : title),
            ["setting"] = WebUtility.HtmlEncode(Headline.Setting(solution)),
            ["headline"] = Headline.Tiles(solution),
            ["style"] = style,
            ["script"] = script,
        };

        // The template is split before anything is put in, so that a title cannot name a slot.
        foreach (var (index, piece) in SlotPattern().Split(Asset("page.html")).Index())
        {
            if (index % 2 == 1 && piece == "data")
            {
                ReportData.Write(solution, stream);
            }
            else
            {
                stream.Write(Encoding.UTF8.GetBytes(index % 2 == 1 ? slots[piece] : piece));
            }
        }
    }

    // Browsers hash a script after turning its line ends into line feeds.
    private static string Asset(string name)
    {
        using var reader = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream($"CellMatch.Reports.Html.{name}")!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    private static string Hash(string text) => "sha256-" + Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    [GeneratedRegex(@"\{\{(\w+)\}\}")]
    private static partial Regex SlotPattern();
}
