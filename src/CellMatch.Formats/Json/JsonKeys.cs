using System.Text;

namespace CellMatch.Formats.Json;

/// <summary>The keys that one kind of JSON object may have.</summary>
/// <param name="owner">The object in a message, such as "a cell".</param>
/// <param name="names">Its keys, at most 32.</param>
internal sealed class JsonKeys(string owner, params string[] names)
{
    private readonly byte[][] encoded = Array.ConvertAll(names, Encoding.UTF8.GetBytes);

    public string Owner => owner;

    public string[] Names => names;

    /// <summary>Whether other keys are passed over instead of refused.</summary>
    public bool AllowsOthers { get; init; }

    public int IndexOf(ReadOnlySpan<byte> key)
    {
        for (int i = 0; i < encoded.Length; i++)
        {
            if (key.SequenceEqual(encoded[i]))
            {
                return i;
            }
        }

        return -1;
    }

    /// <summary>The same for a key in another letter case, or with stray spaces.</summary>
    public int IndexOfAlike(string key) => Array.FindIndex(names, name => key.AsSpan().Trim().Equals(name, StringComparison.OrdinalIgnoreCase));
}
