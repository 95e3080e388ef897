namespace Hen.Optimization.Linear;

/// <summary>
/// A linear program whose variables fall into a tree of small dense blocks, which a few long rows tie together. It
/// maximises a gain, less a pull towards its starting point. Every constraint is an upper limit in the gain's units,
/// whose dual, its <i>amount</i>, is about 1 where it binds; its <i>weight</i> is the size of its terms.
/// This file holds the model. The answer is inexact and inside the limits on purpose, and proves nothing.
/// </summary>
internal sealed partial class BlockLp
{
    private readonly List<Unknown> unknowns = [];
    private readonly List<Constraint> constraints = [];

    /// <summary>Those of the bounds and the ties.</summary>
    private readonly List<(int Constraint, int Variable, double Value)> entries = [];
    private readonly List<Front> withRows = [];

    public Front Root { get; } = new(null, 1);

    public static Front AddBlock(Front parent) => new(parent, 1);

    /// <summary>A block for ties. Their variables are in its ancestors and its descendants.</summary>
    public static Front AddTies(Front parent) => new(parent, -1);

    /// <param name="unit">A change that is large for it.</param>
    /// <param name="weight">What such a change could gain.</param>
    /// <param name="isFree">Whether it may be negative.</param>
    public int AddVariable(Front block, double gain, double start, double unit, double weight, bool isFree = false)
    {
        block.Own(unknowns.Count);
        if (!isFree)
        {
            entries.Add((constraints.Count, unknowns.Count, -weight / unit));
            constraints.Add(new(0, weight, 0, -1));
        }
        unknowns.Add(new(block, gain, start, weight / (unit * unit), isFree));
        return unknowns.Count - 1;
    }

    /// <summary>A row over variables of a block and its ancestors. A block's rows are added together.</summary>
    /// <param name="amount">A guess.</param>
    public int AddRow(Front block, int[] variables, double[] coefficients, double limit, double weight, double amount)
    {
        if (withRows.Count == 0 || withRows[^1] != block)
            withRows.Add(block);
        block.AddRow(constraints.Count, variables, coefficients);
        constraints.Add(new(limit, weight, amount, -1));
        return constraints.Count - 1;
    }

    /// <summary>A row across blocks, which <see cref="AddToTie"/> fills.</summary>
    public int AddTie(Front ties, double limit, double weight, double amount)
    {
        ties.Own(unknowns.Count);
        constraints.Add(new(limit, weight, amount, unknowns.Count));
        unknowns.Add(new(ties, 0, 0, 0, true));
        return constraints.Count - 1;
    }

    public void AddToTie(int tie, int variable, double coefficient)
    {
        entries.Add((tie, variable, coefficient));
        var own = constraints[tie].Unknown;
        var (deeper, other) = unknowns[variable].Block.Depth > unknowns[own].Block.Depth
            ? (variable, own)
            : (own, variable);
        unknowns[deeper].Block.Couple(deeper, other, coefficient);
    }

    /// <summary>Of Newton's system: a variable, or a tie's amount, which would fill the matrix if eliminated.</summary>
    private readonly record struct Unknown(Front Block, double Gain, double Start, double Stiffness, bool IsFree);

    /// <param name="Unknown">A tie's; −1 for a row or a bound.</param>
    private readonly record struct Constraint(double Limit, double Weight, double Amount, int Unknown);
}
