namespace Hen.Optimization.Flexibility.Sampling;

/// <summary>A point of the unit square.</summary>
internal readonly record struct Spot(double X, double Y)
{
    public Spot Towards(Spot other, double part) => new(double.Lerp(X, other.X, part), double.Lerp(Y, other.Y, part));

    public double DistanceTo(Spot other) => double.Hypot(other.X - X, other.Y - Y);
}

/// <summary>A point at the edge of a region, with the limit beyond it; null at the side of the square.</summary>
internal readonly record struct Corner(Spot At, string? Limit);

/// <summary>
/// Outlines a region of the unit square by marching squares: a grid finds its parts, bisection finds where its edge
/// crosses the grid, and more points are added where the limit changes. A part or a hole that holds no node is missed.
/// </summary>
/// <param name="nominalX">With <paramref name="nominalY"/>, a point that is to be a node.</param>
/// <param name="limitAt">What keeps a point out of the region; null if it is in it.</param>
internal sealed class Outline(double nominalX, double nominalY, Func<double, double, string?> limitAt)
{
    /// <summary>On each side of the nominal point.</summary>
    private const int Cells = 6;

    private const int Nodes = (2 * Cells) + 1, MostRefinements = 5;

    /// <summary>Of the square's side: about a pixel, and a few.</summary>
    private const double Accuracy = 0.002, Speck = 0.02;

    private readonly string?[,] limits = new string?[Nodes, Nodes];

    /// <summary>Closed, with the region on their left. A corner's limit holds from there to the next.</summary>
    public List<List<Corner>> Trace()
    {
        // To and fro, so that each point is run from its neighbour's operation.
        for (var j = 0; j < Nodes; j++)
        {
            foreach (var i in Enumerable.Range(0, Nodes).Select(i => j % 2 == 0 ? i : Nodes - 1 - i))
                limits[i, j] = LimitAt(SpotOf(new(i, j)));
        }
        var (outlines, passed) = (new List<List<Corner>>(), new HashSet<(Node, Node)>());
        foreach (var inside in Enumerable.Range(0, Nodes * Nodes).Select(n => new Node(n / Nodes, n % Nodes)))
        {
            // Every outline crosses some line of the grid to the left of a node.
            var outside = inside with { I = inside.I - 1 };
            if (IsIn(inside) && !IsIn(outside) && !passed.Contains((inside, outside)))
                outlines.Add(Simplified(WithoutSpecks(Refined(Follow(inside, outside, passed)))));
        }
        return outlines;
    }

    /// <summary>
    /// Where limits meet, points bind both. Such a stretch is too short to see, and joins the one before.
    /// </summary>
    private static List<Corner> WithoutSpecks(List<Corner> corners)
    {
        var lengths = corners.Select((corner, i) =>
            (corner.Limit, Length: corner.At.DistanceTo(corners[(i + 1) % corners.Count].At)))
            .ToLookup(stretch => stretch.Limit, stretch => stretch.Length);
        bool IsSeen(Corner corner) => corner.Limit is null || lengths[corner.Limit].Sum() > Speck;
        if (!corners.Exists(IsSeen))
            return corners;
        var before = corners.FindLast(IsSeen).Limit;
        return corners.ConvertAll(corner => corner with { Limit = before = IsSeen(corner) ? corner.Limit : before });
    }

    /// <summary>Drops the corners that lie on a straight stretch of one limit.</summary>
    private static List<Corner> Simplified(List<Corner> corners)
    {
        var kept = new List<Corner> { corners[0] };
        for (int i = 1, last = 0; i < corners.Count; i++)
        {
            var (from, to) = (corners[last].At, corners[(i + 1) % corners.Count].At);
            if (corners[i].Limit == corners[last].Limit
                && corners[(last + 1)..(i + 1)].TrueForAll(corner => IsBetween(corner.At, from, to)))
                continue;
            kept.Add(corners[last = i]);
        }
        return kept;
    }

    private static bool IsBetween(Spot spot, Spot from, Spot to)
    {
        var along = ((spot.X - from.X) * (to.X - from.X)) + ((spot.Y - from.Y) * (to.Y - from.Y));
        var part = along <= 0 ? 0 : Math.Min(1, along / Math.Pow(from.DistanceTo(to), 2));
        return spot.DistanceTo(from.Towards(to, part)) <= Accuracy;
    }

    private static bool IsOnSquare(Spot spot) => spot is { X: >= 0 and <= 1, Y: >= 0 and <= 1 };

    private List<Corner> Follow(Node inside, Node outside, HashSet<(Node, Node)> passed)
    {
        var corners = new List<Corner>();
        while (passed.Add((inside, outside)))
        {
            corners.Add(outside.IsOnGrid
                ? Crossing(SpotOf(inside), SpotOf(outside), limits[outside.I, outside.J])
                : new(SpotOf(inside), null));
            var (ahead, aside) = (inside.J - outside.J, outside.I - inside.I);
            var (left, right) =
                (new Node(inside.I + ahead, inside.J + aside), new Node(outside.I + ahead, outside.J + aside));
            (inside, outside) = !IsIn(left) ? (inside, left) : IsIn(right) ? (right, outside) : (left, right);
        }
        return corners;
    }

    private Corner Crossing(Spot inside, Spot outside, string? limit)
    {
        while (inside.DistanceTo(outside) > Accuracy)
        {
            var middle = inside.Towards(outside, 0.5);
            (inside, outside, limit) = LimitAt(middle) is { } own ? (inside, middle, own) : (middle, outside, limit);
        }
        return new(inside, limit);
    }

    /// <summary>From the limits at the corners to those of the stretches that they begin.</summary>
    private List<Corner> Refined(List<Corner> corners) =>
        [.. corners.SelectMany((corner, i) => Stretch(corner, corners[(i + 1) % corners.Count], MostRefinements))];

    /// <summary>Where two limits meet, the edge has a corner that the grid would cut off.</summary>
    private IEnumerable<Corner> Stretch(Corner start, Corner end, int refinements)
    {
        if (start.Limit is null || end.Limit is null)
            return [start with { Limit = IsAlongSide(start.At, end.At) ? null : start.Limit ?? end.Limit }];
        if (start.Limit == end.Limit || refinements == 0 || start.At.DistanceTo(end.At) < 2 * Accuracy
            || Between(start.At, end.At) is not { } middle)
            return [start];
        return [.. Stretch(start, middle, refinements - 1), .. Stretch(middle, end, refinements - 1)];

        static bool IsAlongSide(Spot one, Spot other) =>
            (one.X == other.X && one.X is 0 or 1) || (one.Y == other.Y && one.Y is 0 or 1);
    }

    /// <summary>
    /// The edge's point abreast of the middle of a chord; null unless it is within the chord's length.
    /// </summary>
    private Corner? Between(Spot from, Spot to)
    {
        var middle = from.Towards(to, 0.5);
        var outwards = new Spot(middle.X + to.Y - from.Y, middle.Y + from.X - to.X);
        var limit = LimitAt(middle);
        var far = middle.Towards(outwards, limit is null ? 1 : -1);
        if (!IsOnSquare(far) || LimitAt(far) is var farLimit && farLimit is null == limit is null)
            return null;
        return limit is null ? Crossing(middle, far, farLimit) : Crossing(far, middle, limit);
    }

    private string? LimitAt(Spot spot) => limitAt(spot.X, spot.Y);

    private bool IsIn(Node node) => node.IsOnGrid && limits[node.I, node.J] is null;

    private Spot SpotOf(Node node)
    {
        return new(Place(node.I, nominalX), Place(node.J, nominalY));

        static double Place(int line, double nominal) =>
            double.Lerp(nominal, line < Cells ? 0 : 1, Math.Abs(line - Cells) / (double)Cells);
    }

    private readonly record struct Node(int I, int J)
    {
        public bool IsOnGrid => I is >= 0 and < Nodes && J is >= 0 and < Nodes;
    }
}
