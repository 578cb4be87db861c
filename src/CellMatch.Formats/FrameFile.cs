using CellMatch.Formats.Fields;
using CellMatch.Formats.Results;

namespace CellMatch.Formats;

/// <summary>Writes frames as JSON, JSON Lines, CSV, MATLAB or NumPy files, and checks stored ones.</summary>
public static class FrameFile
{
    /// <summary>Writes the frames of one network or of a batch, whole or not at all.</summary>
    /// <param name="path">The file. Its extension chooses the format: .json, .jsonl, .csv, .mat, .npz or .geojson.</param>
    /// <param name="frames">One frame or more.</param>
    /// <exception cref="ArgumentException">The extension is not one of those, or there is no frame.</exception>
    public static void Write(string path, params IEnumerable<Frame> frames)
    {
        ArgumentNullException.ThrowIfNull(frames);
        ResultFile.Write(path, ResultFile.Writers.Keys, frames.Select(ResultView.Of), nameof(frames));
    }

    /// <summary>Checks a stored frame, and what it claims, against its network under the goal and rules that it records.</summary>
    /// <param name="path">A JSON, CSV, MATLAB or NumPy file with one frame.</param>
    /// <param name="network">The network that was planned. Its users of demand 1 take the demands that the frame states.</param>
    /// <exception cref="InputException">The file cannot be read, or does not hold exactly one frame.</exception>
    public static FrameVerification Verify(string path, Network network)
    {
        StoredResult result = ResultFile.ReadOne(path, network);
        if (result.Frame is null)
        {
            throw new InputException(path, null, "It holds the result of one slot, not a frame.", "Check it with ResultFile.Verify.");
        }

        Verification found = result.Verify(result.WithDemands(network), result.Rules).Whole;
        return new FrameVerification(found.Objective, found.Violations);
    }
}
