namespace Hen.Optimization.Linear;

internal enum LpStatus
{
    Optimal,

    /// <summary>No point meets the rows.</summary>
    Infeasible,

    /// <summary>The solver gave up. Nothing is known of the point.</summary>
    Unsolved,
}

/// <summary>A minimisation over boxed variables, to which rows can be added between solves.</summary>
internal interface ILinearProgram
{
    /// <summary>Adds a variable with finite bounds. All variables come before the first solve.</summary>
    int AddVariable(double lower, double upper, double cost = 0);

    /// <summary>
    /// Adds lower ≤ Σ coefficient × variable ≤ upper; either side may be infinite. No variable appears twice.
    /// </summary>
    int AddRow(ReadOnlySpan<int> variables, ReadOnlySpan<double> coefficients, double lower, double upper);

    LpStatus Solve(CancellationToken cancellation = default);

    /// <summary>At the last optimum, also after rows have been added.</summary>
    double Value(int variable);

    /// <summary>The rise of the optimum per unit rise of the row's binding side.</summary>
    double Dual(int row);
}
