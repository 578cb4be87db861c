using System.Globalization;
using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace CellMatch.Formats.Tables;

/// <summary>What the Excel library does not tell of an xlsx file: the size that it unpacks to, and the cells that only seem empty.</summary>
internal sealed class WorkbookPackage(string path, ZipArchive package)
{
    private const string MainPart = "xl/workbook.xml";
    private const int MostErrors = 100_000;

    public bool IsStrict => Load(MainPart).Name.Namespace == StrictWorkbook.Namespace;

    /// <summary>A zip entry never yields more than the length that it declares, so the declared lengths can be trusted.</summary>
    public void CheckSize()
    {
        if (package.Entries.Sum(entry => (double)entry.Length) > Limits.WorkbookBytes)
        {
            throw Limits.Exceeded(path, null, Limits.WorkbookBytes, "bytes when unpacked");
        }

        if (package.Entries.Where(entry => !entry.FullName.StartsWith("xl/worksheets/", StringComparison.OrdinalIgnoreCase)
            && Path.GetExtension(entry.Name) is ".xml" or ".rels").Sum(entry => entry.Length) > Limits.WorkbookTextBytes)
        {
            throw Limits.Exceeded(path, null, Limits.WorkbookTextBytes, "bytes of text and styles");
        }
    }

    /// <summary>A sheet's errors, such as #DIV/0!, and its formulas that were never calculated. Rows count from 1, columns from 0.</summary>
    public Dictionary<(int Row, int Column), string> Errors(string sheet)
    {
        string id = Element(MainPart, "name", sheet).Attributes().First(attribute => attribute.Name.LocalName == "id").Value;
        string target = Element("xl/_rels/workbook.xml.rels", "Id", id).Attribute("Target")!.Value;
        using XmlReader xml = Part(target.StartsWith('/') ? target[1..] : "xl/" + target);
        Dictionary<(int Row, int Column), string> errors = [];
        (int Row, int Column) at = (0, -1);
        string? element = null, type = null;
        while (xml.Read() && xml is not { NodeType: XmlNodeType.EndElement, LocalName: "sheetData" })
        {
            element = xml.NodeType == XmlNodeType.Element ? xml.LocalName : element;
            switch (xml.NodeType, element)
            {
                // A row or a cell without an address follows the one before it.
                case (XmlNodeType.Element, "row"):
                    at = (int.TryParse(xml.GetAttribute("r"), CultureInfo.InvariantCulture, out int row) ? row : at.Row + 1, -1);
                    break;
                case (XmlNodeType.Element, "c"):
                    at.Column = ColumnOf(xml.GetAttribute("r")) ?? at.Column + 1;
                    type = xml.GetAttribute("t");
                    Note(type == "e" ? CellFaults.Unknown : null);
                    break;

                // A formula is uncalculated until its value follows. One of the type "str" may rightly yield an empty text.
                case (XmlNodeType.Element, "f") when type != "str":
                    Note(CellFaults.Uncalculated);
                    break;
                case (XmlNodeType.Text or XmlNodeType.CDATA, "v" or "t"):
                    Note(type == "e" ? CellFaults.OfError(xml.Value.Trim()) : null);
                    break;
            }
        }

        return errors;

        void Note(string? fault)
        {
            if (fault is null)
            {
                _ = errors.Remove(at);
                return;
            }

            errors[at] = errors.Count < MostErrors ? fault : throw Limits.Exceeded(path, null, MostErrors, "cells with errors or uncalculated formulas");
        }
    }

    private static int? ColumnOf(string? address) => address is [var first, ..] && char.IsAsciiLetter(first)
        ? address.TakeWhile(char.IsAsciiLetter).Aggregate(0, (number, letter) => checked((26 * number) + char.ToUpperInvariant(letter) - 'A' + 1)) - 1 : null;

    private XmlReader Part(string name) => XmlReader.Create(
        package.Entries.First(entry => entry.FullName.Replace('\\', '/').Equals(name, StringComparison.OrdinalIgnoreCase)).Open(),
        new XmlReaderSettings { CloseInput = true });

    private XElement Load(string part)
    {
        using XmlReader xml = Part(part);
        return XElement.Load(xml);
    }

    private XElement Element(string part, string attribute, string value) =>
        Load(part).Descendants().First(element => element.Name.LocalName is "sheet" or "Relationship" && element.Attribute(attribute)?.Value == value);
}
