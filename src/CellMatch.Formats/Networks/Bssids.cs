using System.Globalization;
using CellMatch.Formats.Readings;

namespace CellMatch.Formats.Networks;

/// <summary>
/// Finds the BSSIDs of one radio. Vendors derive them from one address, by counting in its last byte or by marking its first as locally
/// administered. Access points of one batch have such addresses too, so the users who hear both must also hear them alike.
/// </summary>
internal static class Bssids
{
    public const string Option = "--join-bssids";

    private const int MostOfOneRadio = 16;

    /// <summary>The greatest mean difference. The beacons of one radio fade apart by a few dB.</summary>
    private const double AlikeDb = 5;

    /// <summary>For each cell the first cell of its radio; null if no two look like one.</summary>
    public static int[]? Radios(IReadOnlyList<Cell> cells, SparseRows values)
    {
        Address[] addresses =
        [
            .. cells.Index().Where(cell => Spellings.IsAddress(cell.Item.Id)).Select(cell => Address.Parse(cell.Item.Id, cell.Index)).OfType<Address>()
                .OrderBy(address => (address.Middle, address.Last, address.First)),
        ];
        int[] radios = [.. Enumerable.Range(0, cells.Count)];
        SparseRows? byCell = null;
        foreach (var (at, one) in addresses.Index())
        {
            foreach (Address other in addresses.Skip(at + 1).Take(2 * MostOfOneRadio).Where(one.IsRelatedTo))
            {
                var (first, second) = (Root(radios, one.Cell), Root(radios, other.Cell));
                bool sharesChannel = cells[one.Cell].ChannelToday == cells[other.Cell].ChannelToday;
                if (first != second && sharesChannel && AreHeardAlike(byCell ??= values.Transposed(), one.Cell, other.Cell))
                {
                    radios[Math.Max(first, second)] = Math.Min(first, second);
                }
            }
        }

        return radios.Index().Any(cell => cell.Item != cell.Index) ? Array.ConvertAll(radios, cell => Root(radios, cell)) : null;
    }

    public static Doubt? Doubt(IReadOnlyList<Cell> cells, SparseRows values)
    {
        if (Radios(cells, values) is not int[] radios)
        {
            return null;
        }

        var (second, first) = radios.Index().First(cell => cell.Item != cell.Index);
        return new Doubt(
            $"BSSIDs such as {Names.Quote(cells[first].Id)} and {Names.Quote(cells[second].Id)} look like one radio, which would disturb itself and serve several users at once.",
            "Say whether they are.", new Offer("With the BSSIDs of each radio as one cell", OptionChange.Flag(Option)))
        {
            Kind = Option,
            Literal = "with each BSSID as a radio of its own",
        };
    }

    private static int Root(int[] radios, int cell)
    {
        while (radios[cell] != cell)
        {
            cell = radios[cell];
        }

        return cell;
    }

    private static bool AreHeardAlike(SparseRows byCell, int one, int other)
    {
        double sum = 0;
        int count = 0;
        ReadOnlySpan<int> others = byCell.ColumnsOf(other);
        for (int at = byCell.RowStart[one]; at < byCell.RowStart[one + 1]; at++)
        {
            if (others.BinarySearch(byCell.Columns[at]) is >= 0 and int found)
            {
                sum += Math.Abs(Decibels.FromLinear(byCell.Values[at] / byCell.Values[byCell.RowStart[other] + found]));
                count++;
            }
        }

        return count > 0 && sum <= AlikeDb * count * (1 + 1e-9);
    }

    /// <summary>The first byte of a cell's address, the four in the middle, and the last.</summary>
    private sealed record Address(int Cell, int First, uint Middle, int Last)
    {
        private const int LocallyAdministered = 2;

        public static Address? Parse(string id, int cell) =>
            ulong.TryParse(string.Concat(id.Split(':', '-')), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out ulong bits)
                ? new Address(cell, (byte)(bits >> 40), (uint)(bits >> 8), (byte)bits) : null;

        public bool IsRelatedTo(Address other) =>
            Middle == other.Middle && Math.Abs(Last - other.Last) < MostOfOneRadio && (First == other.First || ((First | other.First) & LocallyAdministered) != 0);
    }
}
