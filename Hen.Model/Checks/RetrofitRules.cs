namespace Hen.Model.Checks;

/// <summary>Checks that a network does to today's exchangers only what the case allows. It must fit the case.</summary>
internal static class RetrofitRules
{
    /// <param name="root">Where the network stands in its file.</param>
    public static IEnumerable<(FieldPath Field, string Message)> Faults(Case plant, Network network, FieldPath root)
    {
        foreach (var locked in plant.RemovedIn(network).Where(today => today.Locked))
            yield return (root["exchangers"], $"{Words.Excerpt(locked.Name)} is locked, and missing here. Put it "
                + "back.");
        foreach (var today in plant.Existing?.Installations() ?? [])
        {
            if (!network.Installations().Any(kept => kept.Name == today.Name))
                yield return (root, $"{Words.Excerpt(today.Name)} exists, and is missing here. List it, even if idle.");
        }
        foreach (var (index, (exchanger, hardware)) in network.Exchangers.Zip(Hardware.Of(plant, network)).Index())
        {
            var (name, at) = (Words.Excerpt(exchanger.Name), root["exchangers"][index]);
            if (exchanger.U is not null && exchanger.U != hardware.Today?.U)
                yield return (at["u"], $"{name} has a \"u\" that the case does not give it. A measured coefficient "
                    + "belongs to an exchanger of the case's \"existing\" network: put it there, or remove it.");
            if (exchanger.Fouling is not null && exchanger.Fouling != hardware.Today?.Fouling)
                yield return (at["fouling"], $"{name} has a \"fouling\" that the case does not give it. Give it to its "
                    + "streams, or to an exchanger of the case's \"existing\" network.");
            if (hardware.Today is not { } today)
                continue;
            if (today.Locked && !hardware.IsUntouched)
            {
                yield return (at["name"], $"{name} is locked, but is {(hardware.IsMoved ? "moved" : "enlarged")} here. "
                    + "Leave it as it is, or unlock it in the case.");
                continue;
            }
            if (exchanger.Area < today.Area * (1 - Tolerance.Rounding))
                yield return (at["area"], $"{name} has {Words.Number(today.Area!.Value)} m² today and cannot shrink to "
                    + $"{Words.Number(exchanger.Area.Value)} m². Keep its area, or give a new exchanger another name.");
            var most = hardware.AsItStands().MostArea;
            if (exchanger.Area > most * (1 + Tolerance.Rounding))
                yield return (at["area"], $"{name} has {Words.Number(exchanger.Area.Value)} m², but \"maxAddedArea\" "
                    + $"lets it grow to {Words.Number(most)} m² only. Make it smaller, or allow more.");
            if (hardware.IsMoved && !Moves.IsAllowed(plant, today))
                yield return (at["name"], $"{name} {Displacement(plant, network, exchanger, today)}, but "
                    + (today.Area is null
                        ? "it has no area today and so cannot be moved. Leave it in its place, or give its area."
                        : "without \"retrofit.moveCost\" nothing is moved. Leave it in its place, or add that cost."));
        }
    }

    private static string Displacement(Case plant, Network network, Exchanger exchanger, Exchanger today)
    {
        if ((exchanger.Hot, exchanger.Cold) != (today.Hot, today.Cold))
            return $"joins {Words.Excerpt(today.Hot)} and {Words.Excerpt(today.Cold)} today and other streams here";
        var all = plant.Existing!.Exchangers;
        var others = new Rearrangement(plant, network).Clashes
            .Where(pair => all[pair.First] == today || all[pair.Second] == today)
            .Select(pair => Words.Excerpt(all[all[pair.First] == today ? pair.Second : pair.First].Name));
        return $"has changed its order with {Words.List(others)}";
    }
}
