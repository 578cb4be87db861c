namespace CellMatch.Formats;

/// <summary>
/// What a run makes of a network, and so which properties of cells and users can change its output. An option or a keyword that sets another
/// property is refused, since its user expects an effect. A file or a table may hold any.
/// </summary>
/// <param name="PowerControl">Whether cells choose their powers.</param>
/// <param name="IsFrame">Whether it is for a frame and not for single slots.</param>
internal readonly record struct NetworkUse(bool PowerControl, bool IsFrame)
{
    public static NetworkUse OfPlan => new(PowerControl: false, IsFrame: false) { IsPlan = true };

    /// <summary>Whether it is for a plan, which reports the cells' powers and alone has costs and capacities.</summary>
    public bool IsPlan { get; private init; }

    /// <summary>Whether the users' weights that were given play no part, as in most frames.</summary>
    public bool IgnoresUserWeights { get; init; }

    /// <summary>Whether it is for a schedule whose arrivals follow the demands.</summary>
    public bool HasPoissonArrivals { get; init; }

    /// <summary>Throws at an option that would change nothing.</summary>
    /// <param name="isGiven">Whether the user gave the option of this name.</param>
    public void RefuseIdleOptions(Func<string, bool> isGiven)
    {
        foreach (MemberProperty property in IsPlan ? [] : MemberProperties.OfPlannedCells)
        {
            if (isGiven(property.Option))
            {
                throw Refusal(property.Option, "only a plan uses it. Leave it out.");
            }
        }

        if (IsPlan && isGiven("--min-power-dbm"))
        {
            throw Refusal("--min-power-dbm", $"a plan takes its powers from {OptionText.Name("--power-steps-db")}. Leave it out.");
        }

        if (!IsFrame && !HasPoissonArrivals && isGiven("--demand"))
        {
            throw Refusal(
                "--demand", $"only frames and Poisson arrivals follow demands. Leave it out, plan a frame, or favour users with {OptionText.Name("--user-weight")}.");
        }

        if (!PowerControl && isGiven("--min-power-dbm"))
        {
            throw Refusal("--min-power-dbm", $"every cell that is on uses its full power. Add {OptionText.Flag("--power-control")}, or leave it out.");
        }

        if (IsFrame && isGiven("--cell-weight"))
        {
            throw Refusal("--cell-weight", "cell weights play no part in a frame. Leave it out.");
        }

        if (IgnoresUserWeights && isGiven("--user-weight"))
        {
            throw Refusal(
                "--user-weight",
                "under this goal a weight only leaves a user out, if it is 0. "
                + $"Give users a demand of their own, use {OptionText.Setting("--goal", "proportional")}, or leave it out.");
        }
    }

    /// <summary>The refusal of a transmit power that would change nothing; null if there is none. The caller may add offers.</summary>
    /// <param name="isGiven">Whether the user gave the option of this name.</param>
    /// <param name="unit">That of the network's values.</param>
    public UsageException? IdlePower(Func<string, bool> isGiven, ValueUnit? unit)
    {
        // A gain is the reading over the power, and the power multiplies it again. Only power control reports the power itself.
        if (PowerControl || IsPlan || unit is not (ValueUnit.Dbm or ValueUnit.Watt or ValueUnit.Milliwatt))
        {
            return null;
        }

        return Array.Find(["--cell-power-dbm", "--power-dbm"], name => isGiven(name)) is string option
            ? Refusal(option, $"the values are received powers, which stay as measured. To turn cells up or down give {OptionText.Name("--cell-offset-db")}, or leave it out.")
            : null;
    }

    /// <summary>The refusal of any option that would change nothing.</summary>
    /// <param name="option">Its name.</param>
    /// <param name="reason">Why not, in lower case, and then the remedy.</param>
    public static UsageException Refusal(string option, string reason) => new($"{OptionText.Name(option)} has no effect here: {reason}");
}
