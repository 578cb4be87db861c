namespace CellMatch.Radio.Layouts;

/// <summary>Draws the position of the station with this number.</summary>
internal delegate Position Spot(int index, ref RandomStream random);

/// <summary>Uniform draws over simple shapes.</summary>
internal static class Scatter
{
    /// <summary>Macros or protected users first, then the others. Each kind draws from its own stream.</summary>
    public static Station[] Stations((int Count, RandomStream Random, Spot Spot) macro, (int Count, RandomStream Random, Spot Spot) small)
    {
        var stations = new Station[macro.Count + small.Count];
        for (int i = 0; i < stations.Length; i++)
        {
            stations[i] = i < macro.Count ? new(macro.Spot(i, ref macro.Random), IsMacro: true) : new(small.Spot(i - macro.Count, ref small.Random));
        }

        return stations;
    }

    public static Position InDisc(Position centre, double radius, ref RandomStream random)
    {
        // Rejection needs no sine or cosine, so positions are the same to the last digit on every system.
        while (true)
        {
            double x = (2 * random.NextDouble()) - 1, y = (2 * random.NextDouble()) - 1;
            if ((x * x) + (y * y) < 1)
            {
                return new(centre.X + (radius * x), centre.Y + (radius * y));
            }
        }
    }

    public static Spot InRectangle(Position corner, double width, double depth) =>
        (int _, ref RandomStream random) => new(corner.X + (width * random.NextDouble()), corner.Y + (depth * random.NextDouble()));
}
