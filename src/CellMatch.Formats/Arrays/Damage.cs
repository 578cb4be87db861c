using System.Diagnostics.CodeAnalysis;

namespace CellMatch.Formats.Arrays;

/// <summary>How a parser reports damage. <see cref="ArrayFiles"/> adds the file, the array and the remedy.</summary>
internal static class Damage
{
    public static void If([DoesNotReturnIf(true)] bool condition, string finding)
    {
        if (condition)
        {
            throw new InvalidDataException(finding);
        }
    }
}
