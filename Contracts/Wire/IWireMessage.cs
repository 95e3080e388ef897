namespace Hen.Contracts.Wire;

/// <summary>A message that may cross a process boundary. It must have a line in <see cref="WireTypes"/>.</summary>
public interface IWireMessage;
