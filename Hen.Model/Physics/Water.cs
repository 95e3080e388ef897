namespace Hen.Model.Physics;

/// <summary>
/// Enthalpies of water and steam in kJ/kg, by regions 1, 2 and 4 of IAPWS-IF97. Temperatures are in °C, and a pressure
/// is given by the temperature at which water boils under it.
/// </summary>
internal static class Water
{
    /// <summary>The saturation temperatures, and the hottest steam, that those regions cover.</summary>
    public const double LeastSaturation = 0.01, MostSaturation = 350, Hottest = 800;

    /// <summary>kJ/(kg K).</summary>
    private const double GasConstant = 0.461526;

    private const double ZeroCelsius = 273.15;

    private static readonly (int I, int J, double N)[] LiquidTerms =
    [
        (0, -2, 0.14632971213167), (0, -1, -0.84548187169114), (0, 0, -3.756360367204), (0, 1, 3.3855169168385),
        (0, 2, -0.95791963387872), (0, 3, 0.15772038513228), (0, 4, -0.016616417199501), (0, 5, 0.00081214629983568),
        (1, -9, 0.00028319080123804), (1, -7, -0.00060706301565874), (1, -1, -0.018990068218419),
        (1, 0, -0.032529748770505), (1, 1, -0.021841717175414), (1, 3, -5.283835796993e-05),
        (2, -3, -0.00047184321073267), (2, 0, -0.00030001780793026), (2, 1, 4.7661393906987e-05),
        (2, 3, -4.4141845330846e-06), (2, 17, -7.2694996297594e-16), (3, -4, -3.1679644845054e-05),
        (3, 0, -2.8270797985312e-06), (3, 6, -8.5205128120103e-10), (4, -5, -2.2425281908e-06),
        (4, -2, -6.5171222895601e-07), (4, 10, -1.4341729937924e-13), (5, -8, -4.0516996860117e-07),
        (8, -11, -1.2734301741641e-09), (8, -6, -1.7424871230634e-10), (21, -29, -6.8762131295531e-19),
        (23, -31, 1.4478307828521e-20), (29, -38, 2.6335781662795e-23), (30, -39, -1.1947622640071e-23),
        (31, -40, 1.8228094581404e-24), (32, -41, -9.3537087292458e-26),
    ];

    private static readonly (int I, int J, double N)[] IdealGasTerms =
    [
        (0, 0, -9.6927686500217), (0, 1, 10.086655968018), (0, -5, -0.005608791128302), (0, -4, 0.071452738081455),
        (0, -3, -0.40710498223928), (0, -2, 1.4240819171444), (0, -1, -4.383951131945), (0, 2, -0.28408632460772),
        (0, 3, 0.021268463753307),
    ];

    private static readonly (int I, int J, double N)[] VapourTerms =
    [
        (1, 0, -0.0017731742473213), (1, 1, -0.017834862292358), (1, 2, -0.045996013696365), (1, 3, -0.057581259083432),
        (1, 6, -0.05032527872793), (2, 1, -3.3032641670203e-05), (2, 2, -0.00018948987516315),
        (2, 4, -0.0039392777243355), (2, 7, -0.043797295650573), (2, 36, -2.6674547914087e-05),
        (3, 0, 2.0481737692309e-08), (3, 1, 4.3870667284435e-07), (3, 3, -3.227767723857e-05),
        (3, 6, -0.0015033924542148), (3, 35, -0.040668253562649), (4, 1, -7.8847309559367e-10),
        (4, 2, 1.2790717852285e-08), (4, 3, 4.8225372718507e-07), (5, 7, 2.2922076337661e-06),
        (6, 3, -1.6714766451061e-11), (6, 16, -0.0021171472321355), (6, 35, -23.895741934104),
        (7, 0, -5.905956432427e-18), (7, 11, -1.2621808899101e-06), (7, 25, -0.038946842435739),
        (8, 8, 1.1256211360459e-11), (8, 36, -8.2311340897998), (9, 13, 1.9809712802088e-08),
        (10, 4, 1.0406965210174e-19), (10, 10, -1.0234747095929e-13), (10, 14, -1.0018179379511e-09),
        (16, 29, -8.0882908646985e-11), (16, 50, 0.10693031879409), (18, 57, -0.33662250574171),
        (20, 20, 8.9185845355421e-25), (20, 35, 3.0629316876232e-13), (20, 48, -4.2002467698208e-06),
        (21, 21, -5.9056029685639e-26), (22, 53, 3.7826947613457e-06), (23, 39, -1.2768608934681e-15),
        (24, 26, 7.3087610595061e-29), (24, 40, 5.5414715350778e-17), (24, 58, -9.436970724121e-07),
    ];

    public static double Liquid(double temperature, double saturation) => 1386 * GasConstant
        * Slope(LiquidTerms, 7.1 - (Pressure(saturation) / 16.53), (1386 / (temperature + ZeroCelsius)) - 1.222);

    public static double Vapour(double temperature, double saturation)
    {
        var inverse = 540 / (temperature + ZeroCelsius);
        return 540 * GasConstant
            * (Slope(IdealGasTerms, 1, inverse) + Slope(VapourTerms, Pressure(saturation), inverse - 0.5));
    }

    public static double LatentHeat(double saturation) =>
        Vapour(saturation, saturation) - Liquid(saturation, saturation);

    /// <summary>The m³ of water that hold a kWh between two temperatures; null where it is no liquid.</summary>
    public static double? VolumePerKilowattHour(double cold, double hot)
    {
        if (cold < 0 || hot > MostSaturation)
            return null;
        var (boiling, kelvin) = (Math.Max(100, hot), hot + ZeroCelsius);
        var (x, y) = (7.1 - (Pressure(boiling) / 16.53), (1386 / kelvin) - 1.222);
        var perKilogram = -GasConstant * kelvin / 16_530
            * LiquidTerms.Sum(term => term.N * term.I * Math.Pow(x, term.I - 1) * Math.Pow(y, term.J));
        return 3600 * perKilogram / (Liquid(hot, boiling) - Liquid(cold, boiling));
    }

    /// <summary>MPa.</summary>
    private static double Pressure(double saturation)
    {
        var kelvin = saturation + ZeroCelsius;
        var t = kelvin - (0.23855557567849 / (kelvin - 650.17534844798));
        var a = (t * t) + (1167.0521452767 * t) - 724213.16703206;
        var b = (-17.073846940092 * t * t) + (12020.82470247 * t) - 3232555.0322333;
        var c = (14.91510861353 * t * t) - (4823.2657361591 * t) + 405113.40542057;
        return Math.Pow(2 * c / (Math.Sqrt((b * b) - (4 * a * c)) - b), 4);
    }

    /// <summary>Of the Gibbs energy Σ N x^I y^J, by y.</summary>
    private static double Slope((int I, int J, double N)[] terms, double x, double y) =>
        terms.Sum(term => term.N * term.J * Math.Pow(x, term.I) * Math.Pow(y, term.J - 1));
}
