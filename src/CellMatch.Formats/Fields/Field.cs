using CellMatch.Declarations;
using CellMatch.Formats.Results;

namespace CellMatch.Formats.Fields;

/// <summary>
/// What kind of value a field has, which decides how it is written, read and rounded. An index counts from 0, and each format adds its own base.
/// A flag is 0 or 1. A word, a choice or a reason is its place in <see cref="Field.Choices"/>, and arrays give a choice that place too.
/// </summary>
internal enum Measure { Amount, Share, Level, Count, Index, Flag, Word, Choice, Reason, Text, Id, Group, List }

/// <summary>What a field is about.</summary>
internal enum Subject { Result, Rules, Baseline, Slot, Link, ProtectedUser, ServedUser, UnservedUser, Cell, Other }

[Flags]
internal enum Outputs { None = 0, Json = 1, Table = 2, Arrays = 4, Python = 8, Files = Json | Table | Arrays, All = Files | Python }

/// <summary>One named value of a result, or a group or a list of them.</summary>
/// <param name="Key">Its name in JSON.</param>
/// <param name="Measure">Its kind of value.</param>
internal sealed record Field(string Key, Measure Measure)
{
    /// <summary>Its value: NaN if there is none, and null if it has no meaning in this result.</summary>
    public Func<Row, double?> Number { get; init; } = _ => null;

    /// <summary>The value of a field that is no number.</summary>
    public Func<Row, string?>? Text { get; init; }

    public string[]? Choices { get; init; }

    public Subject Subject { get; init; }

    /// <summary>The fields of a group, or of each row of a list.</summary>
    public Field[] Parts { get; init; } = [];

    /// <summary>The rows of a list.</summary>
    public Func<Row, Row[]>? Rows { get; init; }

    /// <summary>Whether JSON gives each row of a list as its one value, and not as an object.</summary>
    public bool IsBare { get; init; }

    /// <summary>Its name in arrays and in Python, where no object around it tells its subject.</summary>
    public string FlatName { get => field ?? Key; init; }

    /// <summary>Its name in tables.</summary>
    public string Column { get => field ?? (Measure == Measure.Id ? Key : FlatName); init; }

    /// <summary>Its name in the summary; null if that does not show it, or has a sentence of its own for it.</summary>
    public string? Label { get; init; }

    /// <summary>Its number's format in the summary; null for that of its measure.</summary>
    public string? Format { get; init; }

    public Outputs Outputs { get; init; } = Outputs.All;

    /// <summary>The rule that gives it a value.</summary>
    public RuleKey? Needs { get; init; }

    /// <summary>Any other condition for a result to have it. Python asks before the solve, when there are only the rules.</summary>
    public Func<ResultView, bool>? When { get; init; }

    /// <summary>The outputs that have it even where <see cref="Needs"/> or <see cref="When"/> fails.</summary>
    public Outputs Always { get; init; }

    /// <summary>What Python's array of an amount or a count holds for a user or a cell that has none.</summary>
    public double Fill { get; init; } = double.NaN;

    /// <summary>Whether readers take it in. Unless it has a <see cref="Store"/>, <c>verify</c> then holds it against <see cref="Truth"/>.</summary>
    public bool IsRead { get; init; } = true;

    public Func<Row, double?> Truth { get => field ?? Number; init; }

    /// <summary>How far the rounding of the file's other numbers can move it.</summary>
    public Func<Row, double>? Slack { get; init; }

    /// <summary>
    /// Keeps a value that is a part of the answer or of the problem. Readers refuse such a value where it is malformed or out of <see cref="Range"/>.
    /// </summary>
    public Action<StoredResult, double>? Store { get; init; }

    /// <summary>The same for a text.</summary>
    public Action<StoredResult, string>? StoreText { get; init; }

    /// <summary>Whether it is a part of a cell's setting in a plan. It is kept as a claim, even where it is no number, since any other result may use its key.</summary>
    public bool IsSetting { get; init; }

    public (double Min, double Max) Range { get; init; } = (double.MinValue, double.MaxValue);

    public bool IsWhole => Measure is Measure.Count or Measure.Index;

    public bool IsText => Text is not null || Choices is not null;

    /// <summary>The choices, to follow "Write".</summary>
    public string ChoicesInWords => $"{string.Join(", ", Choices![..^1])} or {Choices[^1]}";

    /// <summary>It and every field in it.</summary>
    public IEnumerable<Field> Tree => Parts.SelectMany(part => part.Tree).Prepend(this);

    public bool IsFor(Outputs output) => (Outputs & output) != 0;

    public bool AppliesTo(ResultView result) => Needs?.IsSet(result.Rules) != false && When?.Invoke(result) != false;

    public bool IsIn(Outputs output, ResultView result) => IsFor(output) && ((Always & output) != 0 || AppliesTo(result));

    public string? TextOf(Row row) => Text is not null ? Text(row) : Number(row) is >= 0 and double place ? Choices![(int)place] : null;

    /// <summary>The place of a word among the choices, in any letter case; -1 if it is none of them.</summary>
    public int PlaceOf(string word) => Array.FindIndex(Choices!, choice => choice.Equals(word, StringComparison.OrdinalIgnoreCase));

    public Field Only(Outputs outputs) => this with { Outputs = outputs };
}
