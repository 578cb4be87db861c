using System.Collections.Concurrent;
using System.Text.Json;
using PuppeteerSharp;

namespace CellMatch.Reports.Tests.Html;

/// <summary>An open report. Closing it fails the test if the page raised an error, opened a dialog or asked for another file.</summary>
internal sealed class ReportPage(IPage page, string path) : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> incidents = new();

    public IPage Page => page;

    public long FileBytes => new FileInfo(path).Length;

    public async Task Load()
    {
        string address = new Uri(path).AbsoluteUri;
        page.PageError += (_, error) => incidents.Enqueue(error.Message);
        page.Console += (_, entry) => incidents.Enqueue(entry.Message.Type == ConsoleType.Error ? entry.Message.Text : "");
        page.Request += (_, asked) => incidents.Enqueue(asked.Request.Url == address || asked.Request.Url == "data:," ? "" : asked.Request.Url);
        page.Dialog += async (_, opened) =>
        {
            incidents.Enqueue("dialog: " + opened.Dialog.Message);
            await opened.Dialog.Dismiss();
        };
        _ = await page.GoToAsync(address, timeout: 120_000);
    }

    public Task<string[]> Texts(string selector) =>
        page.EvaluateFunctionAsync<string[]>("selector => [...document.querySelectorAll(selector)].map(node => node.textContent)", selector);

    public async Task<string> Text(string selector) => Assert.Single(await Texts(selector));

    /// <summary>The first description of each term in a description list.</summary>
    public async Task<Dictionary<string, string>> Facts(string list) => (await Texts($"{list} dt")).Zip(await Texts($"{list} dt + dd")).ToDictionary();

    public async Task<string[]> Column(string title) => await Texts($"#users tbody tr > :nth-child({await ColumnNumber(title)})");

    public async Task SortBy(string title) => await page.ClickAsync($"#users thead th:nth-child({await ColumnNumber(title)}) button");

    public async Task Choose(string user) => await page.ClickAsync($"#users tbody tr:nth-child({Array.IndexOf(await Column("User"), user) + 1}) button");

    /// <summary>Clicks the picture at shares of its width and height.</summary>
    public async Task ClickPicture(double across, double down)
    {
        JsonElement box = await page.EvaluateExpressionAsync<JsonElement>("canvas.scrollIntoView(), canvas.getBoundingClientRect().toJSON()");
        decimal At(string start, string size, double share) => (decimal)(box.GetProperty(start).GetDouble() + (share * box.GetProperty(size).GetDouble()));
        await page.Mouse.ClickAsync(At("x", "width", across), At("y", "height", down));
    }

    /// <summary>The picture's pixels, once what is pending has been drawn.</summary>
    public Task<string> Picture() => page.EvaluateExpressionAsync<string>("new Promise(done => requestAnimationFrame(() => done(canvas.toDataURL())))");

    public async ValueTask DisposeAsync()
    {
        await page.DisposeAsync();
        Assert.DoesNotContain(incidents, incident => incident.Length > 0);
    }

    private async Task<int> ColumnNumber(string title)
    {
        string[] titles = await Texts("#users thead th");
        Assert.Contains(title, titles);
        return Array.IndexOf(titles, title) + 1;
    }
}
