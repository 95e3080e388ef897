namespace Hen.Reports;

/// <summary>A workbook to start from, which lacks only the choice of a type of exchanger.</summary>
public static class TableTemplate
{
    public static void Write(Stream stream) => Workbook.Write(
        stream,
        new("Streams", ["Name", "Type", "Supply [°C]", "Target [°C]", "CP [kW/K]", "Duty [kW]", "h [kW/(m² K)]",
            "Segment", "Mass flow [kg/s]", "Specific heat [kJ/(kg K)]", "Latent heat [kJ/kg]", "Contribution [K]",
            "Soft", "Supply ± [K]", "Flow ± [%]", "Forbidden", "Zone", "Period", "Start time [h]", "End time [h]",
            "Fouling [m² K/W]", "Temperature limit [°C]", "Flow exponent", "X [m]", "Y [m]"],
        [
            ["Reactor effluent", "hot", 180, 60, 30, null, 0.8],
            ["Product", "hot", 150, 40, 15, null, 0.6],
            ["Column overhead", "hot", 110, 110, null, 900, 2],
            ["Feed", "cold", 25, 140, 20, null, 0.8],
            ["Column feed", "cold", 80, 125, 30, null, 0.6, 1],
            ["Column feed", "cold", 125, 145, 80, null, 1.5, 2],
        ]),
        new("Utilities", ["Name", "Type", "Supply [°C]", "Target [°C]", "h [kW/(m² K)]", "Price [€/MWh]",
            "CO2 [kg/MWh]", "Tsat [°C]", "Max duty [kW]", "Efficiency [%]", "Fouling [m² K/W]",
            "Temperature limit [°C]", "Contribution [K]", "Period", "Segment", "Δh [kJ/kg]", "X [m]", "Y [m]"],
        [
            ["Steam", "hot utility", 200, 200, 5, 40, 220],
            ["Cooling water", "cold utility", 20, 30, 1.5, 2, 0],
        ]),
        new("Costs", ["Unit", "Fixed [€]", "Coefficient [€/m²]", "Exponent",
            "Type (shell-and-tube or counter-current)", "Max area per shell [m²]", "Least F"],
        [
            ["Exchanger", 30_000, 2500, 0.8],
            ["Heater", 30_000, 2500, 0.8],
            ["Cooler", 30_000, 2500, 0.8],
            ["Added area"],
        ]),
        new("Settings", ["Setting", "Value"],
        [
            ["Minimum approach [K]", 10],
            ["Structure", "free"],
            ["Currency", "€"],
            ["Hours per year", 8000],
            ["Interest [%]", 8],
            ["Lifetime [years]", 10],
            ["Area margin [%]"],
            ["Capital budget [€]"],
            ["Pipe cost [€/m]"],
            ["Split cost [€]"],
            ["Move cost [€]"],
            ["Removal cost [€]"],
            ["Max added area [%]"],
        ]),
        new("Periods", ["Period", "Hours"], []),
        new("Time series", ["Time", "Feed supply [°C]", "Feed CP [kW/K]", "Steam price [€/MWh]"], []),
        new("Existing exchangers", ["Name", "Hot side", "Cold side", "Hot order", "Cold order", "Area [m²]",
            "U [kW/(m² K)]", "Duty [kW]", "Hot in [°C]", "Hot out [°C]", "Cold in [°C]", "Cold out [°C]",
            "Type", "Shells in series", "Tube passes", "Fouling [m² K/W]", "Locked"], []),
        new("Read me", ["How to fill in this workbook"], HowTo.Select(line => new object[] { line })));

    private static string[] HowTo =>
    [
        "The numbers are made up. Replace them with your own, and change the units in the headings as you need.",
        "Choose the type under Costs, and leave empty whatever else you do not need.",
        "Then run hen solve on this file, or upload it in the dashboard.",
        "Streams. Give each a CP, a duty, or a mass flow with its specific heat and perhaps its latent heat.",
        "One that only condenses or boils has a duty, a type, and its supply equal to its target.",
        "Segments are rows of one name, each starting where the last one ends.",
        "A soft stream (yes) may stop short of its target. A contribution is a stream's own part of the approach.",
        "Under Forbidden, list the streams or utilities that a stream must not meet, with commas between them.",
        "A temperature limit is the furthest that a branch, or the inside of an exchanger, may go past the target.",
        "With a flow exponent, such as 0.8, h follows the flow. X and Y are a place on the site, for the pipe cost.",
        "Utilities. The type is hot utility, cold utility, or both for a main that may be used or raised.",
        "Steam that is superheated, raised from feed water or subcooled has its saturation temperature under Tsat.",
        "Another fluid that changes phase has segments, each with its Δh.",
        "With an efficiency, the price and the CO2 are those of the fuel.",
        "Costs. One shell costs Fixed + Coefficient × area^Exponent, installed, and is paid off over the lifetime.",
        "The type is shell-and-tube for 1-2 shells in series, or counter-current, as plates and single passes are.",
        "Periods, in one of three ways. List each stream once for each period, and give the hours under Periods.",
        "Or give each stream a start and an end time. Or fill in the time series, with your streams in its headings.",
        "For a price, temperatures, a max duty or CO2 that change, list a utility once for each period.",
        "Existing exchangers make the design a retrofit. Give each its area, or else its duty or its temperatures.",
        "The area is that of all shells. One tube pass is counter-current, and an even number is shell-and-tube.",
        "Its fouling is that of both sides together. A locked exchanger (yes) stays as it is.",
        "An order counts along a stream from its supply. Exchangers of equal order stand on parallel branches.",
    ];
}
