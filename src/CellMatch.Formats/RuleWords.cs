using CellMatch.Formats.Text;

namespace CellMatch.Formats;

/// <summary>A rate model as one line of text, which results store.</summary>
internal static class RuleWords
{
    public const string StepsForm = "rising steps such as 0:1 10:3.5, beside a built-in table's name";
    public const string RateForms = "a built-in table's name, shannon and its gap in dB, or table and rising steps such as 0:1 10:3.5";

    /// <summary>The name, and then Shannon's gap in dB or the steps of a table that is not built in: "shannon 6", "lte-cqi", "table 0:1 10:3.5".</summary>
    public static string Of(RateModel rate)
    {
        if (rate.Gap is Ratio gap)
        {
            return $"{rate.Name} {NumberText.Exact(gap.Db)}";
        }

        return rate.Name == RateModel.TableName ? $"{rate.Name} {Listed(rate.Steps)}" : rate.Name;
    }

    /// <summary>The steps of a built-in table, which results store beside its name since a release may correct it; null for any other model.</summary>
    public static string? StepsOf(RateModel? rate) => rate is null || rate.IsShannon || rate.Name == RateModel.TableName ? null : Listed(rate.Steps);

    /// <summary>The named model with the steps that <see cref="StepsOf"/> wrote; null if they are none, or it is no built-in table.</summary>
    public static RateModel? WithSteps(RateModel? named, string steps) => StepsOf(named) is not null && RateOf($"{RateModel.TableName} {steps}") is { } table
        ? RateModel.FromTable(named!.Name, named.Unit, [.. table.Steps]) : null;

    /// <summary>What a name without steps means in a file that states its version: the table as the first release had it.</summary>
    public static RateModel? WithoutSteps(RateModel? named) => named?.Name == BuiltInRates.FirstWifiMcs.Name ? BuiltInRates.FirstWifiMcs : named;

    /// <summary>The model that <see cref="Of(RateModel)"/> wrote; null if the text is none.</summary>
    public static RateModel? RateOf(string text)
    {
        try
        {
            return text.Split(' ') switch
            {
                [RateModel.TableName, .. var steps] => RateModel.FromTable(steps.Select(StepOf)),
                [RateModel.ShannonName, var gap] => RateModel.Shannon(Ratio.FromDb(NumberOf(gap))),
                [var name] => RateModel.Find(name),
                _ => null,
            };
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    private static string Listed(IEnumerable<RateStep> steps) => string.Join(' ', steps.Select(step => $"{NumberText.Exact(step.Sinr.Db)}:{NumberText.Exact(step.Rate)}"));

    private static RateStep StepOf(string text) => text.Split(':') is [var sinr, var rate] ? new(Ratio.FromDb(NumberOf(sinr)), NumberOf(rate)) : default;

    private static double NumberOf(string text) => NumberText.TryParse(text, out double value) ? value : double.NaN;
}
