using System.Runtime.InteropServices;
using CellMatch.Solvers.Links;

namespace CellMatch.Frames.Slots;

/// <summary>
/// The quickest valid frame. A colour is one channel of one slot, and each user takes the first colour in which its one link fits. It needs no
/// <see cref="LinkTable"/>, and judges all colours in one pass over the user's neighbours, so its time hardly depends on their number.
/// </summary>
internal sealed class GreedyColouring
{
    /// <summary>Once this many colours are open they are all closed, which keeps the time linear where thousands of users share a cell.</summary>
    private const int MostOpen = 256;

    private readonly LinkSurvey survey;
    private readonly GainMatrix gains;
    private readonly LinkCondition condition;
    private readonly (int Guard, double Gain)[][] guardsOfCell;

    /// <summary>By cell: the open colours that it is on in.</summary>
    private readonly List<int>[] coloursOfCell;

    /// <summary>Cell after cell: the users of open colours that hear it.</summary>
    private readonly Listener[] listeners;
    private readonly int[] firstListener, endListener;

    /// <summary>By open colour: the further load that each guard stands.</summary>
    private readonly List<double[]> guardSlack = [];

    /// <summary>By user: the further load that its link stands, and the link's ceiling.</summary>
    private readonly (double Slack, double Ceiling)[] activeLinks;

    /// <summary>By open colour: the load on the link at hand; infinite where it may not join.</summary>
    private readonly double[] loads = new double[MostOpen];

    private GreedyColouring(FrameProblem problem)
    {
        survey = problem.Survey;
        gains = problem.Network.Gains;
        condition = new LinkCondition(problem.Rules.Reliability);
        guardsOfCell = Coupling.GuardsByCell(problem.Network);
        coloursOfCell = [.. problem.Network.Cells.Select(_ => new List<int>())];
        activeLinks = new (double, double)[problem.UserCount];
        listeners = GC.AllocateUninitializedArray<Listener>(gains.EntryCount);
        firstListener = new int[gains.CellCount + 1];
        foreach (int cell in gains.EntryCells.AsSpan(0, gains.EntryCount))
        {
            firstListener[cell + 1]++;
        }

        for (int cell = 0; cell < gains.CellCount; cell++)
        {
            firstListener[cell + 1] += firstListener[cell];
        }

        endListener = [.. firstListener];
    }

    /// <summary>Returns slots that serve each user once.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="lengths">How long each user needs its slot. The longest go first, so that they share their slots.</param>
    /// <param name="hardness">Gets the number of colours that turned each user away.</param>
    public static Column[] Run(FrameProblem problem, double[] lengths, double[] hardness)
    {
        var colouring = new GreedyColouring(problem);
        List<List<Assignment>> slots = [];
        int closed = 0;
        foreach (int user in problem.UsersByFalling(lengths))
        {
            Link link = problem.Survey.FirstLinks[user];
            int open = colouring.FirstFitting(link);
            hardness[user] = open;
            if (open == MostOpen)
            {
                colouring.CloseAll();
                closed += MostOpen;
                open = 0;
            }

            colouring.Add(link, open);
            var (slot, channel) = Math.DivRem(closed + open, problem.Rules.Channels);
            if (slot == slots.Count)
            {
                slots.Add([]);
            }

            Power? power = problem.Rules.PowerControl ? Power.FromMilliwatts(problem.Survey.UsablePower[link.Cell]) : null;
            slots[slot].Add(new Assignment(user, link.Cell) { Channel = channel, Power = power });
        }

        return [.. slots.Select(pairs => problem.ColumnOf([.. pairs]))];
    }

    /// <summary>The first open colour in which the link holds and breaks nobody, or else their number. Alone it always fits.</summary>
    private int FirstFitting(in Link link)
    {
        Span<double> load = loads;
        load[..guardSlack.Count].Clear();
        ReadOnlySpan<int> heard = gains.HeardCells(link.User);
        ReadOnlySpan<double> row = gains.HeardGains(link.User);
        for (int i = 0; i < heard.Length; i++)
        {
            double fromCell = heard[i] == link.Cell ? double.PositiveInfinity : condition.Load(link.Ceiling, survey.UsablePower[heard[i]] * row[i]);
            foreach (int colour in CollectionsMarshal.AsSpan(coloursOfCell[heard[i]]))
            {
                load[colour] += fromCell;
            }
        }

        double power = survey.UsablePower[link.Cell], room = OpenChannel.Usable * link.Budget;
        foreach (ref readonly Listener listener in ListenersOf(link.Cell))
        {
            if (load[listener.Colour] <= room && condition.Load(activeLinks[listener.User].Ceiling, power * listener.Gain) > activeLinks[listener.User].Slack)
            {
                load[listener.Colour] = double.PositiveInfinity;
            }
        }

        int first = 0;
        while (first < guardSlack.Count && !(load[first] <= room && SparesGuards(link.Cell, first)))
        {
            first++;
        }

        return first;
    }

    private bool SparesGuards(int cell, int colour)
    {
        foreach (var (guard, gain) in guardsOfCell[cell])
        {
            if (condition.Load(survey.Guards[guard].Ceiling, survey.UsablePower[cell] * gain) > guardSlack[colour][guard])
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Adds the link that <see cref="FirstFitting"/> has just judged.</summary>
    private void Add(in Link link, int colour)
    {
        if (colour == guardSlack.Count)
        {
            guardSlack.Add(Array.ConvertAll(survey.Guards, guard => OpenChannel.Usable * guard.Budget));
            loads[colour] = 0;
        }

        double power = survey.UsablePower[link.Cell];
        foreach (ref readonly Listener listener in ListenersOf(link.Cell))
        {
            if (listener.Colour == colour)
            {
                activeLinks[listener.User].Slack -= condition.Load(activeLinks[listener.User].Ceiling, power * listener.Gain);
            }
        }

        foreach (var (guard, gain) in guardsOfCell[link.Cell])
        {
            guardSlack[colour][guard] -= condition.Load(survey.Guards[guard].Ceiling, power * gain);
        }

        activeLinks[link.User] = ((OpenChannel.Usable * link.Budget) - loads[colour], link.Ceiling);
        coloursOfCell[link.Cell].Add(colour);
        ReadOnlySpan<int> heard = gains.HeardCells(link.User);
        ReadOnlySpan<double> row = gains.HeardGains(link.User);
        for (int i = 0; i < heard.Length; i++)
        {
            listeners[endListener[heard[i]]++] = new Listener(link.User, colour, row[i]);
        }
    }

    private void CloseAll()
    {
        guardSlack.Clear();
        Array.ForEach(coloursOfCell, colours => colours.Clear());
        firstListener.CopyTo(endListener, 0);
    }

    private ReadOnlySpan<Listener> ListenersOf(int cell) => listeners.AsSpan(firstListener[cell]..endListener[cell]);

    private readonly record struct Listener(int User, int Colour, double Gain);
}
