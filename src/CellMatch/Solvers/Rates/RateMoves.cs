using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Links;
using CellMatch.Solvers.Locality;

namespace CellMatch.Solvers.Rates;

/// <summary>The moves of <see cref="RateAnnealing"/>: a carrier goes on, goes off, takes another's place, or changes its user or its power.</summary>
internal sealed class RateMoves(LinkTable pairs, RateModel rate, RateIncumbent incumbent, NeighbourGraph graph, RandomStream random)
{
    /// <summary>Under power control a link gets up to this multiple of the power that its step needs, so that it stands later changes.</summary>
    private const double MostHeadroom = 3;

    /// <summary>Under Shannon rates, the share of a carrier's moves that take the best response.</summary>
    private const double ResponsesWhileOn = 0.85, ResponsesWhileOff = 0.3;

    /// <summary>The other moves change a power by up to this factor, or give a new link an SINR over the gap within this range.</summary>
    private const double MostFactor = 8, LeastNewSinr = 0.6, MostNewSinr = 250, NegligibleSinr = 0.02;

    private readonly RateField rateField = incumbent.Field;
    private RandomStream random = random;

    public long Steps { get; private set; }

    /// <summary>Makes a move at a carrier, if it finds one that gains more than <paramref name="least"/>.</summary>
    public void Try(Carrier carrier, double least)
    {
        Steps += 40;
        if (rateField.LinkOf(carrier) < 0)
        {
            TryJoining(carrier, least);
        }
        else if (!TryChanging(carrier, least) && rateField.EffectOf(carrier, 0) - rateField.WorthOf(carrier) > least)
        {
            incumbent.SwitchOff(carrier);
        }
    }

    /// <summary>At full power only a better user is a change for the better. Under power control the effect on the others counts too.</summary>
    private bool TryChanging(Carrier carrier, double least)
    {
        Candidate candidate = OfferingOf(carrier);
        double gain = candidate.Worth - rateField.WorthOf(carrier);
        bool isBetter = pairs.Rules.PowerControl ? candidate.Worth > 0 && gain + rateField.EffectOf(carrier, candidate.Choice.Share) >= least : gain > 0;
        if (isBetter)
        {
            incumbent.SwitchOff(carrier);
            incumbent.SwitchOn(candidate.Choice);
        }

        return isBetter;
    }

    /// <summary>Switches a carrier on, beside the others or in place of one.</summary>
    private void TryJoining(Carrier carrier, double least)
    {
        Candidate candidate = OfferingOf(carrier);
        if (TrySwitchOn(candidate, least))
        {
            return;
        }

        Carrier? replaced = candidate.ServerOfBetterUser is not null && random.Next(2) == 0 ? candidate.ServerOfBetterUser : Rival(carrier);
        if (replaced is not Carrier rival)
        {
            return;
        }

        Choice before = rateField.ChoiceOf(rival);
        double gain = rateField.EffectOf(rival, 0) - rateField.WorthOf(rival);
        incumbent.SwitchOff(rival);
        if (!TrySwitchOn(OfferingOf(carrier), least - gain))
        {
            incumbent.SwitchOn(before);
        }
    }

    private bool TrySwitchOn(in Candidate candidate, double least)
    {
        if (candidate.Worth <= Math.Max(0, least) || candidate.Worth + rateField.EffectOf(candidate.Choice.Carrier, candidate.Choice.Share) <= least)
        {
            return false;
        }

        incumbent.SwitchOn(candidate.Choice);
        return true;
    }

    /// <summary>A neighbour that is on, most likely the one that is most in the way.</summary>
    private Carrier? Rival(Carrier carrier)
    {
        Carrier? rival = null;
        double most = 0;
        foreach (NeighbourGraph.Edge edge in graph.Of(carrier.Cell))
        {
            Carrier other = carrier with { Cell = edge.Cell };
            double score = edge.Weight > most && rateField.LinkOf(other) >= 0 ? edge.Weight * NeighbourGraph.Blur(ref random) : 0;
            if (score > most)
            {
                rival = other;
                most = score;
            }
        }

        Steps += 20 + graph.Of(carrier.Cell).Length;
        return rival;
    }

    /// <summary>Under power control a lesser user may need so much less power that it is the better one, so every other draw takes any.</summary>
    private Candidate OfferingOf(Carrier carrier)
    {
        int first = pairs.FirstLink(carrier.Cell);
        int end = pairs.FirstLink(carrier.Cell + 1);
        if (!pairs.Rules.PowerControl)
        {
            return BestAmong(carrier, first, end);
        }

        int drawn = first + random.Next(end - first);
        Candidate best = random.Next(2) == 0 && end > first ? BestAmong(carrier, drawn, drawn + 1) : BestAmong(carrier, first, end);
        return best.Worth > 0 ? AtLowerPower(best) : best;
    }

    private Candidate AtLowerPower(in Candidate full)
    {
        ref readonly Link link = ref pairs[full.Choice.Link];
        double interference = rateField.InterferenceOn(link, full.Choice.Carrier.Channel);
        double wanted = rate.IsShannon ? AnyShare(full.Choice, interference) : ShareForStep(link, interference);
        double share = wanted == 0 ? 0 : Math.Clamp(wanted, pairs.LeastShare(link.Cell), 1);
        Steps += 80;
        return full with { Choice = full.Choice with { Share = share }, Worth = rateField.WorthAt(link.At(share), interference) };
    }

    /// <summary>The share for one of the steps in a link's reach, most likely a high one.</summary>
    private double ShareForStep(in Link link, double interference)
    {
        int highest = Math.Max(0, rate.StepOf(new LinkLevels(link.Signal, interference, 0)));
        int step = highest - (int)((highest + 1) * Math.Pow(random.NextDouble(), 3));
        double needed = Math.Max(rate.StepSinrs[step], link.Target) * interference / link.Signal;
        return needed * (1 + ((MostHeadroom - 1) * Math.Pow(random.NextDouble(), 3)));
    }

    /// <summary>Under Shannon rates, a link's best response to the others, or a share at random; 0 if the link would be worth next to nothing.</summary>
    private double AnyShare(in Choice full, double interference)
    {
        ref readonly Link link = ref pairs[full.Link];
        double offset = rate.Gap!.Value.Linear * interference / link.Signal;
        Choice present = rateField.ChoiceOf(full.Carrier);
        bool responds = random.NextDouble() < (present.Link < 0 ? ResponsesWhileOff : ResponsesWhileOn);
        double draw = random.NextDouble();
        double wanted = responds ? (link.Weight * Logarithm.BitsPerNat / HarmAt(present, offset)) - offset
            : present.Link == full.Link ? present.Share * Math.Pow(MostFactor, Math.Pow((2 * draw) - 1, 3))
            : offset * LeastNewSinr * Math.Pow(MostNewSinr / LeastNewSinr, draw * draw);
        double needed = link.Target * interference / link.Signal * (1 + LeastPowers.Margin);
        return wanted < Math.Min(1, offset * NegligibleSinr) ? 0 : Math.Max(wanted, needed);
    }

    /// <summary>What the other links lose for each unit of a carrier's share, at its present one. That falls as the share rises, so a response to it never loses.</summary>
    private double HarmAt(in Choice present, double offset)
    {
        const double Nudge = 1e-3;
        double change = present.Link < 0 ? Nudge * Math.Min(1, offset) : -Nudge * present.Share;
        return Math.Max(double.Epsilon, -rateField.EffectOf(present.Carrier, present.Share + change) / change);
    }

    private Candidate BestAmong(Carrier carrier, int first, int end)
    {
        var best = new Candidate(new Choice(carrier, -1, 1), 0, null);
        double bestSinr = 0;
        double bestWeight = 0;
        double bestTakenWorth = 0;
        for (int index = first; index < end; index++)
        {
            ref readonly Link link = ref pairs[index];
            double interference = rateField.InterferenceOn(link, carrier.Channel);
            Steps += 5;
            if (interference > link.Ceiling || (link.Weight <= bestWeight && link.Signal <= bestSinr * interference))
            {
                continue;
            }

            double worth = rateField.WorthAt(link, interference);
            Carrier? server = rateField.ServerOf(link.User);
            bool isFree = server is null || server == carrier;
            Steps += 25;
            if (isFree && worth > best.Worth)
            {
                best = best with { Choice = new Choice(carrier, index, 1), Worth = worth };
                bestSinr = link.Signal / interference;
                bestWeight = link.Weight;
            }
            else if (!isFree && worth > bestTakenWorth)
            {
                best = best with { ServerOfBetterUser = server };
                bestTakenWorth = worth;
            }
        }

        return bestTakenWorth > best.Worth ? best : best with { ServerOfBetterUser = null };
    }

    /// <summary>What a carrier could do for a user that no other serves; its worth, or 0 if there is none; and the carrier that serves a better user.</summary>
    private readonly record struct Candidate(Choice Choice, double Worth, Carrier? ServerOfBetterUser);
}
