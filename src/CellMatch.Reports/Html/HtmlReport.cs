using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using CellMatch.Frames;
using CellMatch.Reports.Html;

namespace CellMatch.Reports;

/// <summary>A solution, a frame or a plan as one web page that needs no network: headline numbers, a map or another picture, charts and a table of users.</summary>
public static partial class HtmlReport
{
    /// <summary>
    /// The SHA-256 of the style, for the page's policy; each layout has that of its script. After an edit PolicyTests gives the new one.
    /// They are not computed, since .NET's hash ends a process that has no OpenSSL, and the Python package must run there.
    /// </summary>
    private const string StyleHash = "TOtUNfeBGdB7ljkQcA/yEKWiT3dvR0qnyKoNZsPXT3w=";

    /// <summary>Joined into one module in this order; each file uses only those before it.</summary>
    private static readonly string[] SharedScripts = ["dom.js", "network.js", "plot.js", "areas.js", "map.js", "table.js"];

    private static readonly Layout OfSlot = new(
        "User association",
        "slot.html",
        ["model.js", "charts.js", "slot-map.js", "heatmap.js", "detail.js", "main.js"],
        "MPVbM4nvm4JdXF748iFmj75vtYVs6LrwAaeZFQKBeBg=",
        "An unserved user's figures, in italics, are what its strongest switchable cell could offer at full power beside the cells that are on.");

    private static readonly Layout OfFrame = new(
        "Frame",
        "frame.html",
        ["frame-model.js", "frame-map.js", "timetable.js", "frame-charts.js", "frame-main.js"],
        "x38TXR3j99P0IvnemJbhvT7BIcCsmhlVnPAUmtGFvUA=",
        "A user's price is the frame time that a unit of its throughput takes, as far as the bound can tell.");

    private static readonly Layout OfPlan = new(
        "Plan",
        "plan.html",
        ["plan-views.js", "plan-main.js"],
        "8mVb+O8t2KCkcWYyHTvZCpy7Ozh51CQ3WQh3piwUyMc=",
        "A hole's figures, in italics, are those of the cell that comes nearest to serving it.");

    /// <summary>Writes the page as UTF-8 and leaves the stream open. Safe to call from several threads at once.</summary>
    /// <param name="solution">The answer to show.</param>
    /// <param name="stream">Where the page goes, such as a file from <see cref="File.Create(string)"/>.</param>
    /// <param name="title">The heading, such as the network's file name; null for a general one.</param>
    public static void Write(Solution solution, Stream stream, string? title = null)
    {
        ArgumentNullException.ThrowIfNull(solution);
        Write(OfSlot, title, Headline.Setting(solution.Network, solution.Rules), Headline.Tiles(solution), data => ReportData.Write(solution, data), stream);
    }

    /// <summary>The same for a frame, whose page steps through the slots.</summary>
    /// <param name="frame">The frame to show.</param>
    /// <param name="stream">Where the page goes.</param>
    /// <param name="title">The heading; null for a general one.</param>
    public static void WriteFrame(Frame frame, Stream stream, string? title = null)
    {
        ArgumentNullException.ThrowIfNull(frame);
        string setting = $"{GoalNames.Of(frame.Goal)} frame · {Headline.Setting(frame.Network, frame.Rules)}";
        Write(OfFrame, title, setting, Headline.Tiles(frame), data => FrameData.Write(frame, data), stream);
    }

    /// <summary>The same for a plan, whose page switches between it and usual practice.</summary>
    /// <param name="plan">The plan to show.</param>
    /// <param name="stream">Where the page goes.</param>
    /// <param name="title">The heading; null for a general one.</param>
    public static void WritePlan(CellPlan plan, Stream stream, string? title = null)
    {
        ArgumentNullException.ThrowIfNull(plan);
        Write(OfPlan, title, Headline.Setting(plan), Headline.Tiles(plan), data => PlanData.Write(plan, data), stream);
    }

    /// <summary>The page of a solution, a frame or a plan.</summary>
    internal static void WriteAny(object answer, Stream stream, string? title)
    {
        switch (answer)
        {
            case Frame frame:
                WriteFrame(frame, stream, title);
                break;
            case CellPlan plan:
                WritePlan(plan, stream, title);
                break;
            default:
                Write((Solution)answer, stream, title);
                break;
        }
    }

    private static void Write(Layout layout, string? title, string setting, string headline, Action<Stream> writeData, Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        string style = Asset("report.css"), script = string.Join("\n", SharedScripts.Concat(layout.Scripts).Select(Asset));
        var slots = new Dictionary<string, string>
        {
            // Should an id ever get into the markup, the browser still runs only our script and fetches nothing.
            ["policy"] = $"default-src 'none'; style-src 'sha256-{StyleHash}'; script-src 'sha256-{layout.ScriptHash}'; "
                + "img-src data:; base-uri 'none'; form-action 'none'",
            ["title"] = WebUtility.HtmlEncode(string.IsNullOrWhiteSpace(title) ? layout.Title : title),
            ["setting"] = WebUtility.HtmlEncode(setting),
            ["headline"] = headline,
            ["body"] = Asset(layout.Body),
            ["footnote"] = layout.Footnote,
            ["style"] = style,
            ["script"] = script,
        };

        // The template is split before anything is put in, so that a title cannot name a slot.
        foreach (var (index, piece) in SlotPattern().Split(Asset("page.html")).Index())
        {
            if (index % 2 == 1 && piece == "data")
            {
                writeData(stream);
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

    [GeneratedRegex(@"\{\{(\w+)\}\}")]
    private static partial Regex SlotPattern();

    /// <summary>What sets one kind of page apart.</summary>
    private sealed record Layout(string Title, string Body, string[] Scripts, string ScriptHash, string Footnote);
}
