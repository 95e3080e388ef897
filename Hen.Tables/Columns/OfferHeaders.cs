using Hen.Tables.Sheets;

namespace Hen.Tables.Columns;

/// <summary>Tells a table of heat pumps or loops from one of costs or matches, whose headings it shares.</summary>
internal static class OfferHeaders
{
    /// <param name="columns">As read in <see cref="Scope.Offers"/>.</param>
    /// <param name="above">The row before, which may be the table's title.</param>
    public static BlockKind? KindOf(List<Column> columns, Row? above)
    {
        bool Has(params Role[] roles) => columns.Exists(column => roles.Contains(column.Role));
        bool Says(string word) => columns.Exists(column =>
            column.Role.IsOfferTemperature() && Vocabulary.Mentions(column.Header.Text, word));
        if (Has(Role.Supply, Role.Target, Role.Period, Role.Cp, Role.Duty, Role.Zone)
            || !columns.Exists(column => column.Role.IsOfferTemperature() || column.Role == Role.CapacityCost))
            return null;

        var (name, sheet) = (columns.Find(column => column.Role.IsName()), columns[0].Header.Sheet);
        return Named(name?.Header.Text) ?? Named(above is { Cells: [var title] } ? title.Text : null)
            ?? Named(sheet.IsOfWorkbook ? sheet.Title : null)
            ?? (name is null ? null
                : Says("evaporat") && Says("condens") ? BlockKind.HeatPumps
                : Has(Role.LowMin, Role.LowMax) && Has(Role.HighMin, Role.HighMax) ? BlockKind.Loops
                : null);
    }

    private static BlockKind? Named(string? text) => Singular(text ?? "") switch
    {
        "heatpump" or "warmepumpe" => BlockKind.HeatPumps,
        "tank" or "loop" or "storage" or "heatstorage" or "storagetank" or "tankorloop" or "speicher" =>
            BlockKind.Loops,
        _ => null,
    };

    private static string Singular(string text) => Vocabulary.Plain(text).Replace("name", "").TrimEnd('s');
}
