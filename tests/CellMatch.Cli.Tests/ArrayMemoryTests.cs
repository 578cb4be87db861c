using System.IO.Compression;
using System.Text;

namespace CellMatch.Cli.Tests;

/// <summary>Array files that claim or unpack to absurd sizes, given to the tool under a cap on its memory.</summary>
public sealed class ArrayMemoryTests
{
    private const long Gigabyte = 1 << 30;

    [Theory]
    [InlineData("huge.npy")]
    [InlineData("cut-short.npz")]
    [InlineData("sparse-huge.npz")]
    [InlineData("v4-huge.mat")]
    [InlineData("v5-huge-stream.mat")]
    [InlineData("v5-deep.mat")]
    [InlineData("v73-huge.mat")]
    [InlineData("v73-huge-chunk.mat")]
    [InlineData("v73-chunk-bomb.mat")]
    [InlineData("v73-group-cycle.mat")]
    [InlineData("v73-link-cycle.mat")]
    public void A_hostile_file_is_refused_for_what_it_claims(string file)
    {
        string message = Refusal(Path.Combine(Outside.RepositoryRoot, "tests", "CellMatch.Formats.Tests", "Fixtures", "arrays", "bad", file), Gigabyte);

        Assert.Contains(file, message);
        Assert.DoesNotContain("more memory", message);
    }

    [Theory]
    [InlineData(7000, Gigabyte, "the limit of 40,000,000 numbers")]
    [InlineData(6000, Gigabyte, "the limit of 16,000,000")]
    [InlineData(6000, Gigabyte / 8, "needs more memory than this process may use")]
    public void A_small_file_that_does_unpack_to_millions_of_values_is_refused(int side, long cap, string message)
    {
        using var folder = new TempFolder();
        using (ZipArchive archive = ZipFile.Open(folder["ones.npz"], ZipArchiveMode.Create))
        using (Stream member = archive.CreateEntry("G.npy").Open())
        {
            byte[] header = Encoding.ASCII.GetBytes($"{{'descr': '|u1', 'fortran_order': False, 'shape': ({side}, {side})}}\n");
            byte[] row = [.. Enumerable.Repeat((byte)1, side)];
            member.Write([0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. header]);
            for (int i = 0; i < side; i++)
            {
                member.Write(row);
            }
        }

        Assert.Contains(message, Refusal(folder["ones.npz"], cap));
    }

    private static string Refusal(string path, long cap)
    {
        ProgramRun run = Outside.Run(
            Tool.Path, ["solve", path, "--paper"], environment: new Dictionary<string, string> { ["DOTNET_GCHeapHardLimit"] = $"0x{cap:X}" });
        Assert.True(run.ExitCode == 2, $"Exit status {run.ExitCode}: {run.Error}");
        Assert.DoesNotContain("   at ", run.Error);
        return run.Error;
    }
}
