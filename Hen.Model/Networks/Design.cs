namespace Hen.Model;

/// <summary>A network with every area, and how it is run.</summary>
/// <param name="Duties">kW by period, then by exchanger, in the order of the case and of the network.</param>
public sealed record Design(Network Network, double[][] Duties);
