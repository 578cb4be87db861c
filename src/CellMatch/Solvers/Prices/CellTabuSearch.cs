using System.Numerics;
using System.Runtime.Intrinsics;
using CellMatch.Solvers.Exact;
using CellMatch.Solvers.Links;
using CellMatch.Solvers.Locality;

namespace CellMatch.Solvers.Prices;

/// <summary>
/// A tabu search over which of a few cells are on, at full power and where no two cells can share a user. It finds most optima for a
/// small part of what proving them costs. It rounds and does not see the guards, so what it finds is only a proposal.
/// </summary>
internal sealed class CellTabuSearch
{
    /// <summary>Any load from this one up breaks a link alone.</summary>
    private const float Fatal = 2;

    /// <summary>A cell that has been switched stays so for this many moves, and up to as many again by chance.</summary>
    private const int Tenure = 3;

    /// <summary>A start draws one link for this many cells, each the heaviest of this many.</summary>
    private const int CellsEachDraw = 2, LinksEachDraw = 3;
    private const int Width = 8, PerWord = 64;

    private readonly int carriers, stride, linkStride, starts;
    private readonly int[] carrierOfLink;

    /// <summary>By link, then carrier. A link's own carrier has a load that breaks it when that carrier is switched off.</summary>
    private readonly float[] loads;

    /// <summary>The same by carrier, then link, with no load from a link's own carrier.</summary>
    private readonly float[] columns;

    // By link.
    private readonly float[] borne, weights;

    // By carrier: 1 if switching it would add its load, and -1 if it is on; and what the set would be worth after that.
    private readonly float[] direction, valueIfSwitched;
    private readonly int[] barredUntil;
    private readonly float[] bestDirection, worthNow;

    /// <summary>The links of the carriers that are on which hold, or which one switch might mend; or the links that a start has drawn.</summary>
    private readonly int[] live;

    /// <summary>Masks of links: those of each carrier, and those of the carriers that are on.</summary>
    private readonly ulong[] linksOfCarrier, isOn;
    private int liveCount;
    private float most;

    /// <param name="table">The problem.</param>
    /// <param name="links">Links of the table in rising order. The walk numbers them from 0, and their cells are its carriers.</param>
    /// <param name="starts">How many times a run starts from links drawn by chance. From each it makes as many moves as there are cells.</param>
    public CellTabuSearch(LinkTable table, int[] links, int starts)
    {
        int[] cells = [.. links.Select(link => table[link].Cell).Distinct()];
        carrierOfLink = Array.ConvertAll(links, link => Array.BinarySearch(cells, table[link].Cell));
        carriers = cells.Length;
        this.starts = starts;
        stride = Padded(carriers);
        linkStride = Padded(links.Length);
        loads = new float[links.Length * stride];
        columns = new float[carriers * linkStride];
        borne = new float[linkStride];
        weights = new float[linkStride];
        live = new int[links.Length];
        direction = [.. Enumerable.Repeat(1f, stride)];
        bestDirection = new float[stride];
        valueIfSwitched = new float[stride];
        isOn = new ulong[(links.Length + PerWord - 1) / PerWord];
        linksOfCarrier = new ulong[carriers * isOn.Length];
        worthNow = new float[carriers];
        barredUntil = new int[carriers];
        for (int i = 0; i < links.Length; i++)
        {
            ref readonly Link link = ref table[links[i]];
            Bits.Set(linksOfCarrier.AsSpan(carrierOfLink[i] * isOn.Length), i);
            for (int carrier = 0; carrier < carriers; carrier++)
            {
                bool isOwn = carrier == carrierOfLink[i];
                float load = (float)Math.Min(Fatal, link.LoadFromCell(cells[carrier], table) / link.Budget);
                loads[(i * stride) + carrier] = isOwn ? -Fatal : load;
                columns[(carrier * linkStride) + i] = isOwn ? 0 : load;
            }
        }
    }

    /// <summary>About what <see cref="Run"/> takes.</summary>
    public long Steps => (long)starts * carriers * (40 + (4 * carriers) + ((12 + (carriers / 4)) * linkStride / 12));

    public static bool Suits(LinkTable table) => !table.Rules.PowerControl && !table.HasSharedUsers;

    /// <summary>The links that hold in the best set that it meets, in rising order.</summary>
    public int[] Run(ReadOnlySpan<double> offers, ref RandomStream random)
    {
        for (int i = 0; i < offers.Length; i++)
        {
            weights[i] = (float)offers[i];
        }

        most = float.NegativeInfinity;
        for (int start = 0; start < starts; start++)
        {
            Start(ref random);
            Walk(ref random);
        }

        SwitchAllOff();
        for (int carrier = 0; carrier < carriers; carrier++)
        {
            if (bestDirection[carrier] < 0)
            {
                Switch(carrier);
            }
        }

        return HoldingLinks();
    }

    private static int Padded(int length) => (length + Width - 1) / Width * Width;

    /// <summary>Switches on heavy links that hold together. The best sets often have one that needs many cells off, which no walk from a full set reaches.</summary>
    private void Start(ref RandomStream random)
    {
        SwitchAllOff();
        Array.Clear(barredUntil);
        liveCount = 0;
        for (int draw = 0; draw < carriers / CellsEachDraw; draw++)
        {
            int link = DrawLink(ref random);
            int carrier = carrierOfLink[link];
            if (direction[carrier] > 0 && borne[link] <= 1 && SparesLive(carrier))
            {
                Switch(carrier);
                live[liveCount++] = link;
                barredUntil[carrier] = Tenure;
            }
        }
    }

    private int DrawLink(ref RandomStream random)
    {
        int heaviest = random.Next(carrierOfLink.Length);
        for (int draw = 1; draw < LinksEachDraw; draw++)
        {
            int link = random.Next(carrierOfLink.Length);
            heaviest = weights[link] > weights[heaviest] ? link : heaviest;
        }

        return heaviest;
    }

    private bool SparesLive(int carrier)
    {
        foreach (int link in live.AsSpan(0, liveCount))
        {
            if (borne[link] + loads[(link * stride) + carrier] > 1)
            {
                return false;
            }
        }

        return true;
    }

    private void Walk(ref RandomStream random)
    {
        for (int move = 1; move <= carriers; move++)
        {
            WeighSwitches();
            int carrier = BestSwitch(move);
            if (carrier < 0)
            {
                return;
            }

            Switch(carrier);
            barredUntil[carrier] = move + Tenure + random.Next(Tenure + 1);
            if (valueIfSwitched[carrier] > most)
            {
                most = valueIfSwitched[carrier];
                direction.CopyTo(bestDirection, 0);
            }
        }
    }

    private void WeighSwitches()
    {
        SurveyLinks();
        for (int first = 0; first < stride; first += Width)
        {
            WorthOfLiveAfter(first).CopyTo(valueIfSwitched, first);
        }

        for (int carrier = 0; carrier < carriers; carrier++)
        {
            valueIfSwitched[carrier] += worthNow[carrier];
        }
    }

    /// <summary>Lists the live links, and notes the heaviest link that holds of each carrier that is off.</summary>
    private void SurveyLinks()
    {
        Array.Clear(worthNow);
        int count = 0;
        for (int word = 0; word < isOn.Length; word++)
        {
            var (holding, near) = LinksByLoad(word);
            for (ulong bits = holding & ~isOn[word]; bits != 0; bits &= bits - 1)
            {
                int link = (word * PerWord) + BitOperations.TrailingZeroCount(bits);
                worthNow[carrierOfLink[link]] = float.MaxNative(worthNow[carrierOfLink[link]], weights[link]);
            }

            for (ulong bits = near & isOn[word]; bits != 0; bits &= bits - 1)
            {
                live[count++] = (word * PerWord) + BitOperations.TrailingZeroCount(bits);
            }
        }

        liveCount = count;
    }

    /// <summary>One word of the links with weight: those that hold, and those that at most one switch keeps from it.</summary>
    private (ulong Holding, ulong Near) LinksByLoad(int word)
    {
        ulong holding = 0;
        ulong near = 0;
        for (int first = word * PerWord; first < Math.Min(linkStride, (word + 1) * PerWord); first += Width)
        {
            Vector256<float> load = Vector256.Create(borne, first);
            Vector256<float> hasWeight = Vector256.GreaterThan(Vector256.Create(weights, first), Vector256<float>.Zero);
            holding |= (ulong)(Vector256.LessThanOrEqual(load, Vector256<float>.One) & hasWeight).ExtractMostSignificantBits() << first;
            near |= (ulong)(Vector256.LessThanOrEqual(load, Vector256.Create(1 + Fatal)) & hasWeight).ExtractMostSignificantBits() << first;
        }

        return (holding, near);
    }

    /// <summary>The sum of each carrier's heaviest live link that would hold, after each of some switches.</summary>
    private Vector256<float> WorthOfLiveAfter(int firstSwitch)
    {
        Vector256<float> switches = Vector256.Create(direction, firstSwitch);
        Vector256<float> total = default;
        Vector256<float> heaviest = default;
        int carrier = -1;
        foreach (int link in live.AsSpan(0, liveCount))
        {
            Vector256<float> isSameCarrier = Vector256.Equals(Vector256.Create(carrierOfLink[link]), Vector256.Create(carrier)).AsSingle();
            carrier = carrierOfLink[link];
            total += Vector256.AndNot(heaviest, isSameCarrier);
            Vector256<float> load = Vector256.Create(borne[link]) + (switches * Vector256.Create(loads, (link * stride) + firstSwitch));
            heaviest = Vector256.MaxNative(heaviest & isSameCarrier, Vector256.LessThanOrEqual(load, Vector256<float>.One) & Vector256.Create(weights[link]));
        }

        return total + heaviest;
    }

    /// <summary>The best switch that is not barred, or that beats the best set; -1 if there is none.</summary>
    private int BestSwitch(int move)
    {
        int best = -1;
        for (int carrier = 0; carrier < carriers; carrier++)
        {
            bool isAllowed = barredUntil[carrier] < move || valueIfSwitched[carrier] > most;
            if (isAllowed && (best < 0 || valueIfSwitched[carrier] > valueIfSwitched[best]))
            {
                best = carrier;
            }
        }

        return best;
    }

    private void Switch(int carrier)
    {
        float sign = direction[carrier];
        for (int first = 0; first < linkStride; first += Width)
        {
            Vector256<float> load = Vector256.Create(columns, (carrier * linkStride) + first);
            (Vector256.Create(borne, first) + (sign * load)).CopyTo(borne, first);
        }

        for (int word = 0; word < isOn.Length; word++)
        {
            isOn[word] ^= linksOfCarrier[(carrier * isOn.Length) + word];
        }

        direction[carrier] = -sign;
    }

    private void SwitchAllOff()
    {
        Array.Clear(borne);
        Array.Clear(isOn);
        Array.Fill(direction, 1);
    }

    private int[] HoldingLinks()
    {
        List<int> holding = [];
        for (int link = 0; link < carrierOfLink.Length; link++)
        {
            if (direction[carrierOfLink[link]] < 0 && borne[link] <= 1)
            {
                holding.Add(link);
            }
        }

        return [.. holding];
    }
}
