using CellMatch.Formats.Text;

namespace CellMatch.Formats.Packing;

/// <summary>What a file holds: its own bytes or, if it is a gzip file or a zip archive, those of the file inside.</summary>
/// <param name="Stream">The bytes from their start.</param>
/// <param name="Length">Their number; null for a pipe.</param>
/// <param name="Extension">The extension that tells their format, in lower case.</param>
/// <param name="Note">A sentence on which file of an archive is read.</param>
internal sealed record InputContent(Stream Stream, long? Length, string Extension, string? Note = null)
{
    /// <summary>The <see cref="Extension"/> alone, for choosing a reader. Nothing is unpacked, and a pipe is left unread.</summary>
    public static string ExtensionOf(string path) => InputFile.Extension(path) switch
    {
        ".zip" => ZipMember.ExtensionOf(path),
        ".gz" or ".gzip" => InputFile.Extension(Path.GetFileNameWithoutExtension(path)),
        string own => own,
    };

    public static InputContent Open(string path)
    {
        // Only the name tells a zip archive from a workbook or an npz file.
        if (InputFile.Extension(path) == ".zip")
        {
            return ZipMember.Open(path);
        }

        Stream stream = InputFile.Open(path);
        if (ResumedStream.Peek(ref stream, 2) is not [0x1F, 0x8B, ..])
        {
            return new InputContent(stream, stream.CanSeek ? stream.Length : null, ExtensionOf(path));
        }

        long? length = stream.CanSeek ? UnpackedStream.OfGzip(path, stream).Measure() : null;
        return new InputContent(UnpackedStream.OfGzip(path, length is null ? stream : InputFile.Open(path)), length, ExtensionOf(path));
    }

    /// <summary>For a format that is not read from start to end. What is packed is unpacked into memory.</summary>
    public static InputContent OpenSeekable(string path)
    {
        InputContent content = Open(path);
        if (content.Stream.CanSeek)
        {
            return content;
        }

        using Stream stream = content.Stream;
        long length = content.Length ?? throw new InputException(path, null, "A file of this format cannot be read from a pipe.", "Save it to a file first.");
        byte[] bytes = length <= Limits.HeldBytes ? new byte[length] : throw UnpackedStream.TooLarge(path, Limits.HeldBytes);
        stream.ReadExactly(bytes);
        return content with { Stream = new MemoryStream(bytes, writable: false) };
    }
}
