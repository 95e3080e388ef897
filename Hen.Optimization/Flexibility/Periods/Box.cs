using Hen.Optimization.Rating;

namespace Hen.Optimization.Flexibility.Periods;

/// <summary>
/// The flows of one stream between two shifts, at one shift of its supply temperature; often a single point.
/// </summary>
internal sealed record Arc(double Supply, double FlowFrom, double FlowTo);

/// <summary>
/// The shifts of a <see cref="Condition"/> from that at which exchangers transfer least to that at which they transfer
/// most. Where no exchanger that feels it can be too large, the poorest decides for all, and both are that.
/// </summary>
internal sealed record Band(double Poorest, double Richest);

/// <summary>The points that decide for a part of the ranges.</summary>
/// <param name="Arcs">By stream.</param>
/// <param name="Bands">By condition.</param>
internal sealed record Box(Arc[][] Arcs, Band[] Bands);
