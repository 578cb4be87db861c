using CellMatch.Formats.Text;
using CellMatch.Plans;
using static CellMatch.Formats.Fields.CommonFields;

namespace CellMatch.Formats.Fields;

/// <summary>The one list of the fields of a plan, in the order of JSON. A reader may ask them about any result, so they have no value without a plan.</summary>
internal static class PlanFields
{
    public static readonly Field Goal = new("goal", Measure.Choice)
    {
        Choices = PlanGoals.Names,
        Number = row => (int)row.Plan!.Options.Goal,
        Store = (result, goal) => result.Plan.Goal = (PlanGoal)goal,
    };

    public static readonly Field ChannelNumbers = Listing(
        "channel_numbers", options => options.ChannelNumbers().Select(number => (double)number),
            (options, text) => options with { Channels = PlanValues.ChannelList(text) });

    /// <summary>A cell's own, or that of a served user's link.</summary>
    public static readonly Field Channel = Count("channel", row => row.Cell < 0 ? null : row.Planned?.Channel ?? row.PlannedCell?.Setting?.Channel) with
    {
        Label = "channel",
        Fill = -1,
        IsSetting = true,
    };

    public static readonly Field Power = new("power_dbm", Measure.Level) { Number = row => row.PlannedCell?.Setting?.Power.Dbm, Label = "power dBm", IsSetting = true };

    private static readonly Field[] Service =
    [
        Count("served_users", row => row.PlannedCell?.Users) with { Label = "users" },
        Amount("served_weight", row => row.PlannedCell?.Load) with { Label = "weight" },
        Amount("lost_if_down", row => row.PlannedCell?.LostIfDown) with { Label = "lost if down" },
    ];

    public static readonly Field Cells = List("cells", Subject.Cell, row => CellRows(row, cell => cell.Setting is not null),
        [.. Prefixed("setting_", [NetworkIndex, CellIndex, CellId]), .. Array.ConvertAll<Field, Field>([Channel, Power, .. Service], InArraysAfter("setting_"))]);

    public static readonly Field AlwaysOnCells = List(
        "always_on_cells", Subject.Cell, row => CellRows(row, cell => row.Result.Network.IsAlwaysOn[cell.Cell]),
            Prefixed("always_on_", [NetworkIndex, CellIndex, CellId, .. Service]))
        .Only(Outputs.Json | Outputs.Arrays) with
    { When = result => result.Network.IsAlwaysOn.Contains(true) };

    public static readonly Field Assignments = List("assignments", Subject.Link, row => row.With(row.Plan!.Links), [
        .. Link.Where(field => field.Key is not ("power_dbm" or "channel" or "probability")),
        Channel with { IsRead = false, IsSetting = false },
        .. OtherCell("second_cell", user => user.SecondCell),
        new("second_sinr_db", Measure.Level) { Number = row => row.Planned is not { } user ? null : user.SecondSinr.Db },
        Amount("throughput", row => row.Planned?.Throughput) with { When = IsBalance, Fill = 0 },
        Amount("x", row => PositionOf(row)?.X) with { Outputs = Outputs.Table, IsRead = false },
        Amount("y", row => PositionOf(row)?.Y) with { Outputs = Outputs.Table, IsRead = false },
    ]);

    public static readonly Field Unserved = List("unserved", Subject.UnservedUser, HoleRows, Array.ConvertAll<Field, Field>([
        NetworkIndex, UserIndex, UserId, Reason,
        .. OtherCell("nearest_cell", user => user.Hole is null ? null : user.Cell),
        .. Link.Where(field => field.Key is "sinr_db" or "signal_dbm").Select(field => field with { IsRead = false }),
        .. OtherCell("interferer", user => user.Interferer),
    ], InArraysAfter("unserved_")));

    public static readonly Field Changes = List("changes", Subject.Other, ChangeRows, Prefixed("change_", [
        NetworkIndex, CellIndex, CellId,
        Amount("from_channel", row => ChangeOf(row).From?.Channel),
        new("from_power_dbm", Measure.Level) { Number = row => ChangeOf(row).From?.Power.Dbm },
        Amount("channel", row => ChangeOf(row).To?.Channel),
        new("power_dbm", Measure.Level) { Number = row => ChangeOf(row).To?.Power.Dbm },
        Amount("worth", row => ChangeOf(row).Worth),
    ])) with
    { Outputs = Outputs.Json | Outputs.Arrays, When = result => result.Plan!.Options.Today is not null, IsRead = false };

    public static readonly Field Baselines = List("baselines", Subject.Other, row => row.Places(row.Plan!.Baselines.Count), Prefixed("baseline_", [
        NetworkIndex,
        Words("method", row => BaselineOf(row).Method),
        Amount("objective", row => BaselineOf(row).Objective),
        Count("served", row => BaselineOf(row).Assignments.Count),
        Amount("covered", row => BaselineOf(row).Covered),
        Amount("cost", row => BaselineOf(row).Cost),
        .. Spread(row => BaselineOf(row).Throughputs),
        Flag("keeps_protected", row => BaselineOf(row).KeepsProtected),
    ])) with
    { Outputs = Outputs.Json | Outputs.Arrays, IsRead = false };

    public static readonly Field[] All =
    [
        CommonFields.Version, CommonFields.Network, Goal, Status, CommonFields.Algorithm, Objective, Bound, Gap, Served,
        Amount("covered", row => row.Plan?.Covered),
        Amount("in_reach", row => row.Plan?.InReach),
        Amount("cost", row => row.Plan?.Cost),
        .. Spread(row => row.Plan?.Throughputs),
        Words("obstacle", row => row.Plan!.Obstacle) with { When = result => result.Plan!.Obstacle is not null, Always = Outputs.Table },
        OfUnmetShare("most_share", plan => plan.MostShare),
        OfUnmetShare("most_share_bound", plan => plan.MostShareBound),
        SolveSeconds, StoppedBy,
        Group("rules", Subject.Rules, [
            ChannelNumbers,
            Listing("power_steps_db", options => options.PowerStepsDb, (options, text) => options with { PowerStepsDb = PlanValues.Steps(text) }),
            Limit("budget", options => options.Budget, (options, value) => options with { Budget = value }) with { Range = (0, double.MaxValue) },
            Limit("cover", options => options.Cover, (options, value) => options with { Cover = value }) with { Range = (double.Epsilon, 1) },
            Limit("min_signal_dbm", options => options.MinSignal?.Dbm, (options, dbm) => options with { MinSignal = CellMatch.Power.FromDbm(dbm) }),
            Limit("max_changes", options => options.MaxChanges, (options, value) => options with { MaxChanges = (int)value }) with { Range = (0, int.MaxValue) },
            Limit("bias_db", options => options.Bias?.Db, (options, db) => options with { Bias = Ratio.FromDb(db) }),
            CommonFields.RateModel, RateSteps,
        ]),
        Cells, AlwaysOnCells, Changes, Assignments, Protected, Unserved, Baselines,
    ];

    /// <summary>A table has a row for each free user, and one for each cell that is on and serves nobody. So it holds every setting.</summary>
    public static IEnumerable<Row> TableRows(Row whole) =>
        Assignments.Rows!(whole).Concat(Unserved.Rows!(whole)).OrderBy(row => row.User).Concat(CellRows(whole, cell => cell is { Setting: not null, Users: 0 }));

    private static bool IsBalance(ResultView result) => result.Plan?.Options.Goal == PlanGoal.Balance;

    private static Position? PositionOf(Row row) =>
        row.User >= 0 ? row.Result.Network.Users[row.User].Position : row.Cell >= 0 ? row.Result.Network.Cells[row.Cell].Position : null;

    private static SettingChange ChangeOf(Row row) => row.Plan!.Changes[row.Place];

    private static PlanBaseline BaselineOf(Row row) => row.Plan!.Baselines[row.Place];

    private static Row[] CellRows(Row row, Func<PlannedCell, bool> counts) => [.. row.Plan!.Cells.Where(counts).Select(cell => row with { Cell = cell.Cell })];

    private static Row[] ChangeRows(Row row) => Row.Each(row.Plan!.Changes.Count, place => row with { Place = place, Cell = row.Plan.Changes[place].Cell });

    private static Row[] HoleRows(Row row) =>
        [.. row.Plan!.Users.Where(user => user.Hole is not null)
            .Select(user => row.Unserved(user.User, ResultWords.Of(user.Hole!.Value)) with { Link = row.Plan.LinkOf(user) })];

    /// <summary>In a table the lists share their columns.</summary>
    private static Converter<Field, Field> InArraysAfter(string prefix) => field => field with { FlatName = prefix + field.FlatName, Column = field.Column };

    /// <summary>An id in text files, and an index in arrays.</summary>
    private static Field[] OtherCell(string key, Func<PlannedUser, int?> cellOf) =>
    [
        CellIndex with { Key = key + "_index", Number = row => cellOf(row.Planned!) ?? -1 },
        Words(key, row => row.Planned is { } user && cellOf(user) is int cell ? row.Result.Network.Cells[cell].Id : null).Only(Outputs.Json | Outputs.Table),
    ];

    private static Field[] Spread(Func<Row, Percentiles?> of) =>
    [
        Amount("throughput_p5", row => of(row)?.P5) with { When = IsBalance },
        Amount("throughput_p50", row => of(row)?.P50) with { When = IsBalance },
        Amount("throughput_p95", row => of(row)?.P95) with { When = IsBalance },
    ];

    private static Field OfUnmetShare(string key, Func<CellPlan, double?> share) => Share(key, row => share(row.Plan!)) with
    {
        Outputs = Outputs.Json | Outputs.Arrays,
        When = result => share(result.Plan!) is not null,
        IsRead = false,
    };

    private static Field Limit(string key, Func<PlanOptions, double?> get, Func<PlanOptions, double, PlanOptions> set) =>
        Amount(key, row => get(row.Plan!.Options)) with
        {
            When = result => get(result.Plan!.Options) is not null,
            Range = (-Decibels.Limit, Decibels.Limit),
            Store = (result, value) => result.Plan.Change(options => set(options, value)),
        };

    private static Field Listing(string key, Func<PlanOptions, IEnumerable<double>> get, Func<PlanOptions, string, PlanOptions> set) => new(key, Measure.Text)
    {
        Text = row => string.Join(' ', get(row.Plan!.Options).Select(NumberText.Exact)),
        StoreText = (result, text) => result.Plan.Change(options => set(options, text)),
    };
}
