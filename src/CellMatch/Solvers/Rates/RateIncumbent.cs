using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Links;
using CellMatch.Solvers.Locality;

namespace CellMatch.Solvers.Rates;

/// <summary>A <see cref="RateField"/> whose changes are on trial: they are kept if they hold and gain in exact sums, and otherwise undone.</summary>
internal sealed class RateIncumbent(LinkTable pairs, RateModel rate, GainsByCell gainsByCell)
{
    /// <summary>By user: its worth when changes were last kept.</summary>
    private readonly double[] kept = new double[pairs.UserCount];

    /// <summary>The carriers changed since, each as it was then.</summary>
    private readonly Numbering changed = new(pairs.CellCount * pairs.Channels, Scratch.None);
    private readonly List<Choice> before = [];
    private readonly Numbering touched = new(pairs.UserCount, Scratch.None);
    private readonly List<double> audited = [];
    private long steps;

    public RateField Field { get; } = new(pairs, rate, gainsByCell);

    public long Steps => steps + Field.Steps;

    /// <summary>The worth of what was last kept, up to the rounding of its gains.</summary>
    public double Value { get; private set; }

    /// <summary>Switches a carrier that is off on for a free user, and switches off the links that this breaks.</summary>
    public void SwitchOn(in Choice choice)
    {
        Note(choice.Carrier);
        Field.SwitchOn(choice);
        foreach (int user in Field.Broken)
        {
            if (Field.WorthOf(Field.ServerOf(user)!.Value) == 0)
            {
                SwitchOff(Field.ServerOf(user)!.Value);
            }
        }
    }

    public void SwitchOff(Carrier carrier)
    {
        Note(carrier);
        Field.SwitchOff(carrier);
    }

    /// <summary>Replaces the association by a feasible one of the table's pairs, even if that is worth less.</summary>
    public void Load(Assignment[] association)
    {
        foreach (Assignment pair in Field.Assignments())
        {
            SwitchOff(new Carrier(pair.Cell, pair.Channel));
        }

        Array.Clear(kept);
        Value = 0;
        changed.Clear();
        before.Clear();
        foreach (Assignment pair in association)
        {
            // The verifier grants a last digit that the table does not, so a verified pair may have no link.
            double share = pair.Power is Power power ? Math.Min(1, power.Milliwatts / pairs.Network.CellPower[pair.Cell]) : 1;
            if (pairs.IndexOf(pair) is >= 0 and int link && pair.Channel < pairs.Channels)
            {
                SwitchOn(new Choice(new Carrier(pair.Cell, pair.Channel), link, share));
            }
        }

        steps += 2L * kept.Length;
        _ = Settle();
    }

    /// <summary>Ends the trial, and returns what it gained.</summary>
    public double Settle()
    {
        _ = before.RemoveAll(entry => Field.ChoiceOf(entry.Carrier) == entry);
        double gain = GainOfChanges();
        if (gain >= 0)
        {
            for (int i = 0; i < touched.Count; i++)
            {
                kept[touched.Keys[i]] = audited[i];
            }

            Value += gain;
        }
        else
        {
            Undo();
        }

        changed.Clear();
        before.Clear();
        return Math.Max(0, gain);
    }

    private void Note(Carrier carrier)
    {
        if (changed.Find(Field.IndexOf(carrier)) < 0)
        {
            _ = changed.Add(Field.IndexOf(carrier));
            before.Add(Field.ChoiceOf(carrier));
        }
    }

    /// <summary>Audits everybody who hears a changed carrier, which includes its users then and now. Negative infinity if one of them fails.</summary>
    private double GainOfChanges()
    {
        touched.Clear();
        audited.Clear();
        double gain = 0;
        foreach (var (carrier, _, _) in before)
        {
            steps += 3 * gainsByCell.Users(carrier.Cell).Length;
            foreach (int user in gainsByCell.Users(carrier.Cell))
            {
                // A guard has no worth to remember, but must hold on every channel.
                bool isGuard = pairs.Network.ServingCell[user] >= 0;
                if (!isGuard && touched.Find(user) >= 0)
                {
                    continue;
                }

                double worth = Field.Audit(user, carrier.Channel);
                if (worth < 0)
                {
                    return double.NegativeInfinity;
                }

                if (!isGuard)
                {
                    _ = touched.Add(user);
                    audited.Add(worth);
                    gain += worth - kept[user];
                }
            }
        }

        return gain;
    }

    private void Undo()
    {
        foreach (var (carrier, _, _) in before.Where(entry => Field.LinkOf(entry.Carrier) >= 0))
        {
            Field.SwitchOff(carrier);
        }

        foreach (Choice choice in before.Where(entry => entry.Link >= 0))
        {
            Field.SwitchOn(choice);
        }
    }
}
