namespace Hen.Cli.Arguments;

internal static class OutputPaths
{
    /// <summary>
    /// Refuses, before any work is done, outputs that cannot be written or would destroy another file of the run.
    /// </summary>
    /// <param name="outputs">Null for an output that was not asked for.</param>
    public static void Check(IEnumerable<string?> outputs, params IEnumerable<string> inputs)
    {
        var faults = new List<InputFault>();
        var taken = inputs.Where(File.Exists).ToList();
        foreach (var path in outputs.OfType<string>())
        {
            try
            {
                AtomicFile.CheckWritable(path);
                if (AtomicFile.IsAmong(path, taken))
                    faults.Add(
                        new(path, "", "This run reads or writes that file already. Name another for the output."));
                taken.Add(path);
            }
            catch (InputException error)
            {
                faults.AddRange(error.Faults);
            }
        }
        if (faults.Count > 0)
            throw new InputException(faults);
    }
}
