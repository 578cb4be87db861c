using CellMatch.Formats.Readings;
using CellMatch.Formats.Tables;
using CellMatch.Radio;

namespace CellMatch.Formats.Networks;

/// <summary>Changes some of a network's cells or users in place, and returns any sentences for the user.</summary>
/// <param name="members">All its cells, or all its users.</param>
/// <param name="path">The network's file, for errors.</param>
internal delegate string[] Edit<T>(T[] members, string path);

/// <summary>Cells or users, for the code that treats both alike.</summary>
internal abstract class Member(string noun, int limit)
{
    public static Member<Cell> Cells { get; } = new(
        "cell", Limits.Cells, id => new Cell(id, default), cell => cell.Id, (cell, own, at) => own.AppliedTo(cell) with { Position = at ?? cell.Position });

    public static Member<User> Users { get; } = new(
        "user", Limits.Users, id => new User(id), user => user.Id, (user, own, at) => own.AppliedTo(user) with { Position = at ?? user.Position });

    public string Noun => noun;

    public int Limit => limit;

    public Property[] Properties => this == Cells ? Property.OfCells : Property.OfUsers;
}

/// <summary>How cells or users are made, named and given their properties.</summary>
internal sealed class Member<T>(string noun, int limit, Func<string, T> create, Func<T, string> idOf, Func<T, StationDetails, Position?, T> apply)
    : Member(noun, limit)
{
    public Func<string, T> Create => create;

    public Func<T, string> IdOf => idOf;

    /// <summary>The member with the properties and the position of a table's current row.</summary>
    public T WithProperties(T member, Table table, Reading reading, AllowedCellLists lists) => reading is { Properties: [], Position: null } ? member
        : apply(member, reading.Properties.Aggregate(new StationDetails(), (own, given) => given.Property.AddTo(own, table, given.Column, lists)),
            reading.Position?.Read(table));

    /// <summary>An edit of the members that <see cref="Selection"/> picks.</summary>
    public Edit<T> Change(string pattern, Func<T, T> change) => (members, path) =>
    {
        Selection.Pick([.. members.Select(idOf)], [pattern], path, Noun).ForEach(index => members[index] = change(members[index]));
        return [];
    };
}
