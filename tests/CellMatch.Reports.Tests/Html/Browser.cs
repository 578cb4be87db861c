using PuppeteerSharp;

namespace CellMatch.Reports.Tests.Html;

/// <summary>One headless Chromium for a class of tests, started when the first of them needs it.</summary>
public sealed class Browser : IAsyncDisposable
{
    private static readonly string[] Offline =
        ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"];

    private readonly TempFolder folder = new();
    private IBrowser? chromium;

    internal Task<ReportPage> Open(Solution solution, string? title = null) => Open(file => HtmlReport.Write(solution, file, title));

    internal async Task<ReportPage> Open(Action<Stream> write)
    {
        string path = folder[$"{Guid.NewGuid():N}.html"];
        using (FileStream file = File.Create(path))
        {
            write(file);
        }

        chromium ??= await Puppeteer.LaunchAsync(new LaunchOptions
        {
            ExecutablePath = Outside.Program("chromium"),
            UserDataDir = folder["profile"],
            Timeout = 120_000,
            DefaultViewport = new ViewPortOptions { Width = 1280, Height = 900 },

            // Chromium refuses to start as root with its sandbox on.
            Args = Environment.IsPrivilegedProcess ? [.. Offline, "--no-sandbox"] : Offline,
        });
        var page = new ReportPage(await chromium.NewPageAsync(), path);
        await page.Load();
        return page;
    }

    public async ValueTask DisposeAsync()
    {
        if (chromium is not null)
        {
            await chromium.DisposeAsync();
        }

        folder.Dispose();
    }
}
