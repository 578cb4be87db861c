using CellMatch.Formats;
using CellMatch.Formats.Claims;
using CellMatch.Formats.Fields;
using CellMatch.Formats.Results;
using CellMatch.Native.Wire;

namespace CellMatch.Native.Output;

/// <summary>Lays stored results out as the arrays that a solve gives. A figure that the file does not state gets none. Nothing is verified.</summary>
internal sealed class StoredArrays(Reply reply, string path, int users, int cells, int? slots)
{
    private const string ProtectedPrefix = "protected_";

    private readonly Dictionary<string, object> arrays = [];

    private int[] LinkShape => slots is int count ? [count, users] : [users];

    public void Add(int index, StoredResult result, Network network)
    {
        var members = new MemberIndex(network);
        List<string> misfits = [];
        List<StoredLink> links = result.LinksIn(network, members, misfits);
        CellSetting[] settings = result.Plan.Goal is null ? [] : result.Plan.SettingsIn(network, result.Plan.Options.ChannelNumbers()[0], misfits);
        if (result is { Numbered: not null, Links: [_, ..] }
            && result.Links.Zip(links).Any(two => (two.First.User, two.First.Cell) != (two.Second.User, two.Second.Cell)))
        {
            misfits.Add("Its users or cells are in another order than the network's.");
        }

        if (misfits.Count > 0)
        {
            throw new InputException(path, null, misfits[0], "Give the network that the result is of, or none.");
        }

        Put(CommonFields.Objective, index, result.Objective ?? double.NaN);
        Put(CommonFields.Bound, index, result.Bound ?? double.NaN);
        Put(CommonFields.Served, index, result.Served ?? links.DistinctBy(link => link.User).Count());
        Put(CommonFields.Status, index, (int?)result.Status ?? -1);
        int[] places = [.. links.Select((link, at) => PlaceOf(index, result.Frame?.SlotOfLink[at] ?? 0, members.Users[link.User]))];
        int[] cellOf = [.. links.Select(link => members.Cells[link.Cell])];
        AddLinks(index, result, network, cellOf, places, links);
        result.Claims.ForEach(claim => AddClaim(index, claim, members, places, result));
        if (result.Plan.Goal is not null)
        {
            AddSettings(index, settings, cellOf.Zip(places));
        }

        if (result.Frame is { } frame)
        {
            frame.Lengths.CopyTo((double[])Get(Named(FrameFields.Slots, "slot_length"), "slot_length", [slots!.Value]), index * slots.Value);
        }
    }

    private static Field Named(Field list, string name) => Array.Find(list.Parts, field => field.FlatName == name)!;

    private int PlaceOf(int index, int slot, int user) => (((index * (slots ?? 1)) + slot) * users) + user;

    private void AddLinks(int index, StoredResult result, Network network, int[] cellOf, int[] places, List<StoredLink> links)
    {
        Rules rules = result.Plan.Goal is null ? result.Rules : Rules.Default;
        object serving = OfLinks(CellNumbering.Variable);
        object? powers = rules.PowerControl ? OfLinks("power_dbm") : null, channels = rules.Channels > 1 ? OfLinks("channel") : null;
        foreach (var (link, cell, place) in links.Zip(cellOf, places))
        {
            FieldArrays.Put(serving, place, cell);
            FieldArrays.Put(powers, place, link.Power?.Dbm ?? double.NaN);
            FieldArrays.Put(channels, place, (link.Channel ?? result.FirstChannel) - result.FirstChannel);
        }

        for (int slot = 0; slot < (result.Frame?.Lengths.Count ?? 1); slot++)
        {
            Array.ForEach(network.ProtectedUsers, user => FieldArrays.Put(serving, PlaceOf(index, slot, user), network.ServingCell[user]));
        }

        object OfLinks(string name) => Get(Named(SlotFields.Assignments, name), name, LinkShape);
    }

    private void AddClaim(int index, Claim claim, MemberIndex members, int[] places, StoredResult result)
    {
        Field field = claim.Field;
        switch (field.Subject)
        {
            case Subject.Result:
                Put(field, index, claim.Value);
                break;
            case Subject.Link when claim.Index >= 0 && claim.Index < places.Length:
                Put(field, places[claim.Index], claim.Value, LinkShape);
                break;
            case Subject.ProtectedUser when result.Frame is null && field.Key is ("sinr_db" or "probability") && members.UserOf(claim) is int user:
                Put(field with { FlatName = field.FlatName[ProtectedPrefix.Length..] }, PlaceOf(index, 0, user), claim.Value, LinkShape);
                break;
            case Subject.ServedUser or Subject.UnservedUser when members.UserOf(claim) is int user:
                // The readers of text take a frame's and a plan's reasons under either name.
                string name = field.Measure != Measure.Reason ? field.FlatName : result.Frame is null ? "unserved_reason" : "left_out_reason";
                Put(field with { FlatName = name }, (index * users) + user, claim.Value, users);
                break;
            case Subject.Cell when !field.IsSetting && members.CellOf(claim) is int cell:
                Put(field with { FlatName = "cell_" + field.Key }, (index * cells) + cell, claim.Value, cells);
                break;
        }
    }

    private void AddSettings(int index, CellSetting[] settings, IEnumerable<(int Cell, int Place)> links)
    {
        object channels = Get(PlanFields.Channel, "cell_channel", [cells]), powers = Get(PlanFields.Power, "cell_power_dbm", [cells]);
        object ofUsers = Get(PlanFields.Channel, "channel", [users]);
        foreach (var (cell, channel, power) in settings)
        {
            FieldArrays.Put(channels, (index * cells) + cell, channel);
            FieldArrays.Put(powers, (index * cells) + cell, power.Dbm);
        }

        foreach (var (cell, place) in links)
        {
            FieldArrays.Put(ofUsers, place, ((long[])channels)[(index * cells) + cell]);
        }
    }

    private object Get(Field field, string name, ReadOnlySpan<int> shape) => arrays.TryGetValue(name, out object? known) ? known
        : arrays[name] = field.Choices is { } words ? reply.Words(name, words, shape) : FieldArrays.Numbers(reply, field, name, shape);

    private void Put(Field field, int place, double value, params ReadOnlySpan<int> shape)
    {
        object values = Get(field, field.FlatName, shape);
        (values as Action<int, string>)?.Invoke(place, value >= 0 ? field.Choices![(int)value] : "");
        FieldArrays.Put(values, place, value);
    }
}
