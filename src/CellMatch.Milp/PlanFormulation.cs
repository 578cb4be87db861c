using CellMatch.Plans;
using CellMatch.Plans.Search;

namespace CellMatch.Milp;

/// <summary>
/// Coverage and cheapest as an integer program. A variable s gives a cell a setting, and a variable y serves a user by one link. A cell that
/// breaks a link by itself excludes it, and the others share a big-M row that is scaled by what the link stands.
/// </summary>
internal sealed class PlanFormulation
{
    /// <summary>Solvers go wrong at smaller coefficients. Leaving them out only relaxes a row, by less than their own tolerance.</summary>
    private const double LeastCoefficient = 1e-9;

    private readonly PlanProblem problem;
    private readonly Reception alone;

    /// <summary>By cell, the variable of each setting that is on.</summary>
    private readonly Dictionary<int, int>[] variableOf;

    private readonly List<int>[] linksOfCell;
    private readonly List<Term> served = [];

    private PlanFormulation(PlanProblem problem, Ranking ranking)
    {
        this.problem = problem;
        alone = problem.NewReception();
        Model = NewModel(ranking.SeeksCheapest);
        variableOf = Array.ConvertAll(problem.Choices, _ => new Dictionary<int, int>());
        linksOfCell = Array.ConvertAll(problem.Choices, _ => new List<int>());
        foreach (int cell in problem.Switchable)
        {
            foreach (int setting in problem.Choices[cell].Where(setting => setting != PlanProblem.Off))
            {
                variableOf[cell][setting] =
                    Model.Add(new Variable($"s_{cell + 1}_{NameOf(setting)}", IsBinary: true, ranking.SeeksCheapest ? -problem.Costs[cell] : 0));
                Settings.Add((cell, setting));
            }

            Model.Rows.Add(new Row($"one_{cell + 1}", Ones(variableOf[cell].Values), 1, IsEquality: problem.Choices[cell][^1] != PlanProblem.Off));
        }

        Model.Decisions = Settings.Count;
    }

    public LinearModel Model { get; }

    /// <summary>What each of the first variables stands for.</summary>
    public List<(int Cell, int Setting)> Settings { get; } = [];

    /// <summary>Null if it is told to stop.</summary>
    /// <exception cref="UnsupportedProblemException">The program would be too large.</exception>
    public static PlanFormulation? Of(PlanProblem problem, Ranking ranking, Func<bool> shouldStop)
    {
        const double MostTerms = 3e7;
        double settings = problem.Channels.Length * problem.StepCount;
        double terms =
            problem.Users.Select((user, point) => problem.CellsOf[point].Length * settings * problem.StepCount * problem.Network.Gains.HeardCells(user).Length).Sum();
        if (terms > MostTerms && !IsFreeOfInterference(problem))
        {
            throw new UnsupportedProblemException(
                "The integer program of this plan would have over 30 million terms. Use the algorithm 'auto', or a part of the network.");
        }

        var formulation = new PlanFormulation(problem, ranking);
        for (int point = 0; point < problem.Users.Length; point++)
        {
            if (shouldStop())
            {
                return null;
            }

            formulation.AddPoint(point, ranking.SeeksCheapest ? 0 : problem.Weights[point]);
        }

        Array.ForEach(problem.Network.ProtectedUsers, formulation.AddProtected);
        formulation.AddLimits(ranking);
        return formulation;
    }

    /// <summary>A program that has no variables of its own, and no solution unless it is feasible.</summary>
    public static LinearModel Trivial(bool seeksCheapest, bool isFeasible)
    {
        LinearModel model = NewModel(seeksCheapest);
        model.Rows.Add(new Row(isFeasible ? "nothing_to_choose" : "no_plan", Ones([model.Add(new Variable("nothing", IsBinary: true, 0))]), isFeasible ? 0 : -1));
        return model;
    }

    private static LinearModel NewModel(bool seeksCheapest) => new()
    {
        Legend = "CellMatch: s_CELL_CHANNEL_STEP gives a cell a setting, y_USER_CELL_CHANNEL_STEP serves a user. Cells, users and steps count from 1.",
        IsCost = seeksCheapest,
    };

    private static Term[] Ones(IEnumerable<int> variables) => [.. variables.Select(variable => new Term(variable, 1))];

    private static bool IsFreeOfInterference(PlanProblem problem)
    {
        Reception alone = problem.NewReception();
        GainMatrix gains = problem.Network.Gains;
        return problem.Users.Index().All(user => problem.CellsOf[user.Index][^1] is int weakest
            && gains.Received(user.Item, problem.Network.CellPower) <= alone.BudgetOf(
                user.Item, problem.PowerOf(weakest, problem.StepCount - 1) * gains.Between(user.Item, weakest)));
    }

    private string NameOf(int setting) => $"{problem.Channels[problem.ChannelOf(setting)]}_{problem.StepOf(setting) + 1}";

    private void AddPoint(int point, double worth)
    {
        int user = problem.Users[point];
        HeardCell[] background = [.. alone.At(user)];
        List<int> all = [];
        for (int channel = 0; channel < problem.Channels.Length; channel++)
        {
            List<Link> links = [];
            foreach (var (cell, setting, levels) in Candidates(point, channel, background).Where(link => alone.Covers(user, link.Cell, link.Levels)))
            {
                string name = $"{user + 1}_{cell + 1}_{NameOf(setting)}";
                links.Add(new Link(Model.Add(new Variable("y_" + name, IsBinary: true, worth)), name, cell, alone.BudgetOf(user, levels.Signal) - levels.Interference));
                linksOfCell[cell].Add(links[^1].Variable);
                if (variableOf[cell].TryGetValue(setting, out int isSet))
                {
                    Model.Rows.Add(new Row("on_" + name, [new(links[^1].Variable, 1), new(isSet, -1)], 0));
                }
            }

            AddInterference(user, channel, links);
            all.AddRange(links.Select(link => link.Variable));
        }

        if (all.Count > 0)
        {
            Model.Rows.Add(new Row($"once_{user + 1}", Ones(all), 1));
            served.AddRange(all.Select(variable => new Term(variable, problem.Weights[point])));
        }
    }

    /// <summary>What each cell of a point would give it on a channel, beside the always-on cells alone.</summary>
    private IEnumerable<(int Cell, int Setting, LinkLevels Levels)> Candidates(int point, int channel, HeardCell[] background)
    {
        int user = problem.Users[point];
        double total = background.Where(link => link.Channel == channel).Sum(link => link.Levels.Signal);
        return background.Where(link => link.Channel == channel && problem.CellsOf[point].Contains(link.Cell))
            .Select(link => (link.Cell, problem.Setting(channel, 0), link.Levels))
            .Concat(problem.CellsOf[point].SelectMany(cell => Heard(user, cell, channel)
                .Select(own => (cell, Settings[own.Variable].Setting, new LinkLevels(own.Coefficient, total, problem.Network.UserNoise[user])))));
    }

    /// <summary>The variables of a cell on a channel, the strongest first, each with what a user then receives.</summary>
    private Term[] Heard(int user, int cell, int channel) =>
    [
        .. from step in Enumerable.Range(0, problem.StepCount)
           where variableOf[cell].ContainsKey(problem.Setting(channel, step))
           select new Term(variableOf[cell][problem.Setting(channel, step)], problem.PowerOf(cell, step) * problem.Network.Gains.Between(user, cell)),
    ];

    private (int Cell, Term[] Steps)[] Interferers(int user, int channel) =>
        [.. problem.Network.Gains.HeardCells(user).ToArray().Select(cell => (Cell: cell, Steps: Heard(user, cell, channel))).Where(other => other.Steps.Length > 0)];

    private void AddInterference(int user, int channel, List<Link> links)
    {
        (int Cell, Term[] Steps)[] others = links.Count == 0 ? [] : Interferers(user, channel);
        double most = others.Sum(other => other.Steps[0].Coefficient);
        links = links.FindAll(link => link.Budget < most);
        foreach (var (cell, steps) in others)
        {
            for (int step = 0; step < steps.Length; step++)
            {
                int[] broken = [.. links.Where(link => link.Cell != cell && steps[step].Coefficient > link.Budget).Select(link => link.Variable)];
                if (broken.Length > 0)
                {
                    Model.Rows.Add(new Row($"breaks_{user + 1}_{Model.Variables[steps[step].Variable].Name[2..]}",
                        Ones([.. broken, .. steps[..(step + 1)].Select(term => term.Variable)]), 1));
                }
            }
        }

        foreach (Link link in links)
        {
            Term[][] shares =
                [.. others.Where(other => other.Cell != link.Cell).Select(other => Shares(other.Steps.Where(term => term.Coefficient <= link.Budget), link.Budget))];
            double excess = shares.Sum(own => own.Length == 0 ? 0 : own[0].Coefficient) - 1;
            if (excess > LeastCoefficient)
            {
                Model.Rows.Add(new Row("sinr_" + link.Name, [.. shares.SelectMany(own => own), new(link.Variable, excess)], 1 + excess));
            }
        }
    }

    /// <summary>Received powers as shares of what is stood. One that is too much by itself counts as 2.</summary>
    private static Term[] Shares(IEnumerable<Term> received, double budget) =>
        [.. received.Select(term => term with { Coefficient = Math.Min(2, term.Coefficient / budget) }).Where(term => term.Coefficient >= LeastCoefficient)];

    private void AddProtected(int user)
    {
        foreach (var (_, channel, levels) in alone.At(user).ToArray().Where(link => link.Cell == problem.Network.ServingCell[user]))
        {
            Add($"protect_{user + 1}_{problem.Channels[channel]}",
                Shares(Interferers(user, channel).SelectMany(other => other.Steps), alone.BudgetOf(user, levels.Signal) - levels.Interference), 1);
        }
    }

    private void AddLimits(Ranking ranking)
    {
        foreach (var (cell, capacity) in problem.Capacities.Index().Where(cell => cell.Item < int.MaxValue))
        {
            Add($"users_{cell + 1}", Ones(linksOfCell[cell]), capacity);
        }

        if (double.IsFinite(ranking.Budget))
        {
            Add("budget", [.. Settings.Select((own, variable) => new Term(variable, problem.Costs[own.Cell]))], ranking.Budget);
        }

        if (ranking.LimitsChanges)
        {
            Term[] changes =
                [.. Settings.Select((own, variable) => new Term(variable, problem.ChangeOf(own.Cell, own.Setting) - problem.ChangeOf(own.Cell, PlanProblem.Off)))];
            Add("changes", changes, ranking.MostChanges - problem.ScoreOf(new int[problem.Costs.Length], 0).Changes);
        }

        if (ranking.SeeksCheapest)
        {
            Add("cover", [.. served.Select(term => term with { Coefficient = -term.Coefficient / problem.MeanWeight })], -ranking.Target / problem.MeanWeight);
        }
    }

    private void Add(string name, Term[] terms, double limit)
    {
        if (Array.FindAll(terms, term => term.Coefficient != 0) is { Length: > 0 } kept)
        {
            Model.Rows.Add(new Row(name, kept, limit));
        }
    }

    /// <summary>A variable y, with the interference from switchable cells that it stands.</summary>
    private readonly record struct Link(int Variable, string Name, int Cell, double Budget);
}
