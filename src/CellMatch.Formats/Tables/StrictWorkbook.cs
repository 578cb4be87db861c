using System.IO.Compression;
using System.Text;

namespace CellMatch.Formats.Tables;

/// <summary>Strict Open XML, which the Excel library does not read. In all that holds values, it differs only in two namespaces.</summary>
internal static class StrictWorkbook
{
    public const string Namespace = "http://purl.oclc.org/ooxml/spreadsheetml/main";

    private const string Relationships = "http://purl.oclc.org/ooxml/officeDocument/relationships", Usual = "http://schemas.openxmlformats.org/";

    /// <summary>The workbook under the usual namespaces, packed again.</summary>
    public static MemoryStream Translate(ZipArchive package)
    {
        var translated = new MemoryStream();
        using var target = new ZipArchive(translated, ZipArchiveMode.Create, leaveOpen: true);
        var block = new char[1 << 14];
        foreach (ZipArchiveEntry entry in package.Entries)
        {
            // Latin-1 passes every byte through. The end of each block is held back, since a name may begin there.
            using var from = new StreamReader(entry.Open(), Encoding.Latin1, detectEncodingFromByteOrderMarks: false);
            using var to = new StreamWriter(target.CreateEntry(entry.FullName, CompressionLevel.Fastest).Open(), Encoding.Latin1);
            string held = "";
            for (int count; (count = from.Read(block)) > 0;)
            {
                held = string.Concat(held, block.AsSpan(0, count))
                    .Replace(Namespace, Usual + "spreadsheetml/2006/main").Replace(Relationships, Usual + "officeDocument/2006/relationships");
                int done = Math.Max(0, held.Length - Relationships.Length);
                to.Write(held.AsSpan(0, done));
                held = held[done..];
            }

            to.Write(held);
        }

        return translated;
    }
}
