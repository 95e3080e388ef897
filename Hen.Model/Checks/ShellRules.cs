namespace Hen.Model.Checks;

/// <summary>Checks that every exchanger of a network can be built in its shells. It must fit the case.</summary>
internal static class ShellRules
{
    /// <param name="root">Where the network stands in its file.</param>
    public static IEnumerable<(FieldPath Field, string Message)> Faults(Case plant, Network network, FieldPath root)
    {
        foreach (var (index, (exchanger, hardware)) in network.Exchangers.Zip(Hardware.Of(plant, network)).Index())
        {
            if ((TypeFault(exchanger, hardware) ?? SizeFault(plant, exchanger, hardware)) is var (field, fault))
                yield return (root["exchangers"][index][field], $"{Words.Excerpt(exchanger.Name)} {fault}");
        }
    }

    private static (string, string)? TypeFault(Exchanger exchanger, Hardware hardware) =>
        exchanger.Type is { } type && type != hardware.Type
            ? ("type", $"is {Words.Of(type)} here, but {Words.Of(hardware.Type)} "
                + $"{(hardware.Today is null ? "by its cost law" : "today")}. Remove its \"type\", or change it in the "
                + "case.")
            : null;

    private static (string, string)? SizeFault(Case plant, Exchanger exchanger, Hardware hardware)
    {
        var (shells, fewest) = (exchanger.Shells ?? hardware.FewestShells, hardware.FewestShells);
        if (shells < fewest || (shells > fewest && hardware is { Today: not null, IsEnlarged: false }))
            return ("shells", $"has {fewest} {(fewest == 1 ? "shell" : "shells")} today, and {shells} here. It keeps "
                + "its shells, and gets more only with more area.");
        if (!plant.IsFree && shells > 1 && !hardware.HasChoiceOfShells && hardware.Law.Exponent > 1)
            return ("shells", "is several units in one place of a stage, under a law that prices them below one. Give "
                + "the law a \"maxArea\", or make the case free.");
        if (exchanger.Area is not { } area || !double.IsFinite(hardware.FreeArea))
            return null;
        if (shells > fewest && area < hardware.LeastArea * (1 - Tolerance.Rounding))
            return ("area", $"would have smaller shells than today. In {shells} it needs at least "
                + $"{Words.Number(hardware.LeastArea)} m². Give it that, or fewer \"shells\".");
        var needed = Math.Ceiling(area / hardware.LargestShell / (1 + Tolerance.Rounding));
        var most = $"{Words.Number(area)} m², and one shell has at most {Words.Number(hardware.LargestShell)} m²";
        return needed <= shells ? null
            : needed <= Limits.Shells ? ("shells", $"has {most}. Give it at least {needed} \"shells\".")
            : ("area", $"has {most}. That takes more than the limit of {Limits.Shells} shells. Check the area, or "
                + "raise \"maxArea\".");
    }
}
