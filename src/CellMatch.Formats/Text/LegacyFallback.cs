using System.Text;

namespace CellMatch.Formats.Text;

/// <summary>Decodes the bytes that UTF-8 rejects as Windows-1252, so that one pass over a file serves both encodings.</summary>
internal sealed class LegacyFallback : DecoderFallback
{
    public bool WasUsed { get; private set; }

    /// <summary>UTF-8 rejects at most three bytes at a time.</summary>
    public override int MaxCharCount => 3;

    public override DecoderFallbackBuffer CreateFallbackBuffer() => new Replacement(this);

    private sealed class Replacement(LegacyFallback owner) : DecoderFallbackBuffer
    {
        private string text = "";
        private int next;

        public override int Remaining => text.Length - next;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            owner.WasUsed = true;
            (text, next) = (CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytesUnknown), 0);
            return true;
        }

        public override char GetNextChar() => next < text.Length ? text[next++] : '\0';

        public override bool MovePrevious()
        {
            bool moves = next > 0;
            next -= moves ? 1 : 0;
            return moves;
        }
    }
}
