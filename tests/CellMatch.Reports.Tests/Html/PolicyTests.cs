using System.Security.Cryptography;
using System.Text;

namespace CellMatch.Reports.Tests.Html;

public sealed class PolicyTests
{
    [Fact]
    public void The_policy_of_each_page_has_the_hashes_of_its_style_and_script()
    {
        Network network = Answers.Street(withPositions: true);
        CancellationToken cancellation = TestContext.Current.CancellationToken;
        object[] answers =
        [
            Solver.Solve(network, new SolveOptions(), cancellation),
            FramePlanner.Plan(network, new FrameOptions(), cancellation),
            CellPlanner.Plan(network, new PlanOptions(), cancellation),
        ];

        Assert.All(answers, answer =>
        {
            using var stream = new MemoryStream();
            HtmlReport.WriteAny(answer, stream, title: null);
            string page = Encoding.UTF8.GetString(stream.ToArray());

            Assert.Equal(HashOf(Between(page, "<style>", "</style>")), Between(page, "style-src 'sha256-", "'"));
            Assert.Equal(HashOf(Between(page, "<script type=\"module\">", "</script>")), Between(page, "script-src 'sha256-", "'"));
        });
    }

    private static string Between(string page, string start, string end) => page.Split(start)[1].Split(end)[0];

    private static string HashOf(string text) => Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
}
