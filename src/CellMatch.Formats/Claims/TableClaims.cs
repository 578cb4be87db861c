using CellMatch.Formats.Tables;

namespace CellMatch.Formats.Claims;

/// <summary>Reads the figures in a table of results. A field that is no number is another program's own, and is passed over.</summary>
internal sealed class TableClaims(Table table)
{
    private readonly (Figure Figure, int Column)[] ofResult = ColumnsOf(table, Subject.Result, Subject.Baseline);
    private readonly (Figure Figure, int Column)[] ofLink = ColumnsOf(table, Subject.Link);
    private readonly (Figure Figure, int Column)[] ofUser = ColumnsOf(table, Subject.ServedUser);
    private readonly (Figure Figure, int Column)[] ofCell = ColumnsOf(table, Subject.Cell);
    private readonly int leftOut = table.Find("left_out");

    /// <summary>The columns that every row of a result repeats.</summary>
    public IEnumerable<int> ResultColumns => ofResult.Select(found => found.Column);

    public void ReadOfResult(List<Claim> claims) => Read(ofResult, 0, null, claims);

    public void ReadOfLink(int link, string cell, List<Claim> claims)
    {
        Read(ofLink, link, null, claims);
        Read(ofCell, 0, cell, claims);
    }

    public void ReadOfUser(string user, List<Claim> claims)
    {
        Read(ofUser, 0, user, claims);
        if (leftOut >= 0 && Figures.ReasonOf(table.Text(leftOut)) is >= 0 and double reason)
        {
            claims.Add(new Claim(Figures.Reason, reason, Id: user));
        }
    }

    private static (Figure, int)[] ColumnsOf(Table table, params Subject[] subjects) =>
        [.. subjects.SelectMany(Figures.Of).Select(figure => (figure, Column: table.Find(Figures.FlatName(figure)))).Where(found => found.Column >= 0)];

    private void Read((Figure Figure, int Column)[] columns, int index, string? id, List<Claim> claims)
    {
        foreach (var (figure, column) in columns)
        {
            if (table.TryNumber(column, out double value) && !double.IsNaN(value))
            {
                claims.Add(new Claim(figure, value, index, id));
            }
        }
    }
}
