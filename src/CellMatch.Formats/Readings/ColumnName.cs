namespace CellMatch.Formats.Readings;

/// <summary>A column's name, taken apart by the <see cref="Vocabulary"/>. "LTE_Nbr_RSRP_2" is a level, of LTE, of a neighbour, with the number 2.</summary>
internal sealed class ColumnName
{
    private const int LongestName = 100, MostWordsInTerm = 4, ShortestGluedTerm = 3;

    private readonly List<Term> terms = [];

    public ColumnName(string name)
    {
        Key = name.Length > LongestName ? "" : Vocabulary.Key(name);

        // G-NetTrack's "NCell1" is the neighbour's PCI, beside its "NCellid1".
        bool isNeighbourCode = Key.StartsWith("ncell", StringComparison.Ordinal) && Key.AsSpan(5).Trim("0123456789").IsEmpty;
        string spelledOut = isNeighbourCode ? "n pci " + Key[5..] : Key is [_, .., '%'] ? name + " percent" : name;
        Words = Key.Length == 0 ? [] : Split(spelledOut);
        Others = Key is [not ('#' or '%') and char first, ..] && !char.IsLetterOrDigit(first) ? $"{first} " : "";
        for (int at = 0; at < Words.Count;)
        {
            at += Take(at);
        }

        Term? principal = Principal();
        Role = principal?.Role ?? Role.Unknown;
        Kind = principal?.Kind ?? "";
        Rank = principal?.Rank ?? int.MaxValue;
    }

    /// <inheritdoc cref="Vocabulary.Key"/>
    public string Key { get; }

    /// <summary>In lower case.</summary>
    public List<string> Words { get; }

    public Role Role { get; }

    public string Kind { get; }

    public int Rank { get; }

    /// <summary>The numbers in the name, which count slots or cells.</summary>
    public string Numbers { get; private set; } = "";

    /// <summary>The words that the vocabulary lacks, which tell one column of a role from another.</summary>
    public string Others { get; private set; }

    public bool IsNeighbour => Has(Role.Neighbour);

    public bool IsServing => Has(Role.Serving);

    /// <summary>Whether the name is of a role alone, as "RSRP (dBm)" is, and not of one thing among several.</summary>
    public bool IsBare => Numbers.Length == 0 && Others.Length == 0 && !IsNeighbour;

    /// <summary>Whether it is bare and says one thing, as "Speed" and "user_x" do, and "Long Room" does not.</summary>
    public bool IsPlain => IsBare && terms.Count(term => term.Role < Role.Statistic && term.Kind is not ("id" or "x" or "y" or "z")) <= 1;

    /// <summary>Such as "lte"; empty if the name has none.</summary>
    public string Technology => Find(Role.Technology)?.Kind ?? "";

    /// <summary>Whether it names several technologies, as "3G/4G" does.</summary>
    public bool MixesTechnologies => terms.Exists(term => term.Role == Role.Technology && term.Kind != Technology);

    /// <summary>Among values of one link, the lower stands for it better.</summary>
    public int StatisticRank => Find(Role.Statistic)?.Rank ?? 0;

    public bool Has(Role role) => Find(role) is not null;

    /// <summary>Splits at punctuation, between letters and digits, and where a capital begins a word.</summary>
    private static List<string> Split(string name)
    {
        List<string> words = [];
        for (int at = 0, start = 0; at <= name.Length; at++)
        {
            bool isGap = at == name.Length || !char.IsLetterOrDigit(name[at]);
            if (at > start && (isGap || BeginsWord(name, at)))
            {
                words.Add(name[start..at].ToLowerInvariant());
                start = at;
            }

            start = isGap ? at + 1 : start;
        }

        return words;
    }

    private static bool BeginsWord(string name, int at)
    {
        bool endsCapitals = char.IsUpper(name[at - 1]) && at + 1 < name.Length && char.IsLower(name[at + 1]);
        return char.IsDigit(name[at]) != char.IsDigit(name[at - 1]) || (char.IsUpper(name[at]) && (char.IsLower(name[at - 1]) || endsCapitals));
    }

    private Term? Find(Role role) => terms.Find(term => term.Role == role);

    /// <summary>Takes the longest term that begins at a word, and returns how many words it has.</summary>
    private int Take(int at)
    {
        string word = Words[at];

        // "RSSI N" is one of "RSSI A" to "RSSI Z", and no neighbour's.
        bool isLetter = word is "n" or "s" or "t" && at == Words.Count - 1 && terms is [.., { Role: Role.Level or Role.Cell }];
        for (int count = isLetter ? 0 : Math.Min(MostWordsInTerm, Words.Count - at); count > 0; count--)
        {
            string joined = count == 1 ? word : string.Concat(Words.GetRange(at, count));
            if (Vocabulary.Find(joined) is Term term)
            {
                terms.Add(term);
                Others += joined is "pcell" or "scell" ? joined + " " : "";
                return count;
            }
        }

        if (char.IsDigit(word[0]))
        {
            Numbers += word.TrimStart('0').PadLeft(1, '0') + " ";
        }
        else if (!TakeGlued(word))
        {
            Others += word + " ";
        }

        return 1;
    }

    // Without capitals, "nrxlev" and "userid" are two terms each.
    private bool TakeGlued(string word)
    {
        for (int cut = 1; cut < word.Length; cut++)
        {
            if (Vocabulary.Find(word[..cut]) is Term first && Vocabulary.Find(word[cut..]) is Term second
                && (Math.Max(cut, word.Length - cut) >= ShortestGluedTerm || second.Kind == "id" || first.Kind == "user")
                && (cut < word.Length - 1 || second.Role == Role.Coordinate))
            {
                terms.AddRange(first, second);
                return true;
            }
        }

        return false;
    }

    private Term? Principal()
    {
        Term? first = terms.Where(term => term.Role <= Role.User).MinBy(term => term.Rank);
        return first switch
        {
            // A summary of scans may be called just "mean" or "best".
            null => (IsBare && Has(Role.Statistic)) || Key is "best" ? Vocabulary.Find("level") : null,

            // XCAL's "Top Set(Cell Level) Top 1 PCI" is no level.
            { Kind: "level" } when Words[^1] == "pci" => terms[^1],

            // Nor is "rssi_timestamp".
            { Role: Role.Level } when Words[^1] is "time" or "timestamp" => terms[^1],

            // An address belongs to whatever the name also speaks of, as in "Station MAC".
            { Kind: "mac" } when !terms.Exists(term => term.Role == Role.Cell && term != first) => terms.Find(term => term.Kind is "user" or "device") ?? first,

            // "UE category" and "mission id" do not name users.
            { Role: Role.User } when !IsBare => null,
            _ => first,
        };
    }
}
