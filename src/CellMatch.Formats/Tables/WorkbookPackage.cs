using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace CellMatch.Formats.Tables;

/// <summary>What the Excel library does not tell of an xlsx file: the size that it unpacks to, and the cells that only seem empty.</summary>
internal static class WorkbookPackage
{
    private const int MostFaultyCells = 100_000;

    public static bool IsPackage(Stream stream)
    {
        bool isZip = stream.ReadByte() == 'P';
        stream.Position = 0;
        return isZip;
    }

    /// <summary>A zip entry never yields more than the length that it declares, so the declared lengths can be trusted.</summary>
    public static void CheckSize(ZipArchive package, string path)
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

    /// <summary>
    /// The text of a sheet's error values, such as #DIV/0!, and of formulas that were never calculated, by address. The library
    /// gives both as empty, which would mean "not heard".
    /// </summary>
    public static Dictionary<string, string> FaultyCells(ZipArchive package, string sheet, string path)
    {
        var faults = new Dictionary<string, string>();
        using XmlReader xml = XmlReader.Create(Part(package, PartName(package, sheet)), new XmlReaderSettings { CloseInput = true });
        var (address, type, element, lacksValue) = ("", (string?)null, "", false);
        while (xml.Read() && faults.Count <= MostFaultyCells)
        {
            element = xml.NodeType == XmlNodeType.Element ? xml.LocalName : element;
            switch (xml.NodeType, element)
            {
                case (XmlNodeType.Element, "c"):
                    (address, type, lacksValue) = (xml.GetAttribute("r") ?? "", xml.GetAttribute("t"), false);
                    break;
                case (XmlNodeType.Element, "f"):
                    // A formula of the type "str" may rightly yield an empty text.
                    lacksValue = type != "str";
                    break;
                case (XmlNodeType.Text, "v"):
                    lacksValue = false;
                    if (type == "e" && xml.Value != "#N/A")
                    {
                        faults[address] = xml.Value;
                    }

                    break;
                case (XmlNodeType.EndElement, _) when lacksValue && xml.LocalName == "c":
                    faults[address] = "#FORMULA_WITHOUT_VALUE!";
                    break;
            }
        }

        return faults.Count <= MostFaultyCells ? faults
            : throw Limits.Exceeded(path, null, MostFaultyCells, "cells with errors or uncalculated formulas");
    }

    private static string PartName(ZipArchive package, string sheet)
    {
        string id = Element("xl/workbook.xml", "sheet", "name", sheet).Attributes().First(attribute => attribute.Name.LocalName == "id").Value;
        string target = (string)Element("xl/_rels/workbook.xml.rels", "Relationship", "Id", id).Attribute("Target")!;
        return target.StartsWith('/') ? target[1..] : "xl/" + target;

        XElement Element(string part, string name, string attribute, string value)
        {
            using XmlReader xml = XmlReader.Create(Part(package, part), new XmlReaderSettings { CloseInput = true });
            return XDocument.Load(xml).Descendants().First(element => element.Name.LocalName == name && (string?)element.Attribute(attribute) == value);
        }
    }

    private static Stream Part(ZipArchive package, string name) =>
        package.Entries.First(entry => entry.FullName.Replace('\\', '/').Equals(name, StringComparison.OrdinalIgnoreCase)).Open();
}
