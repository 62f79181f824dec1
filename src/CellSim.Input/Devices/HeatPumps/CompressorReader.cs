using CellSim.Core.Devices.HeatPumps;
using CellSim.Core.Devices.HeatPumps.Buildings;
using CellSim.Core.Devices.HeatPumps.Heating;
using CellSim.Core.Time;
using CellSim.Input.Catalog;
using CellSim.Input.Yaml;

namespace CellSim.Input.Devices.HeatPumps;

/// <summary>
/// Reads how a heat pump performs: <c>electric_kw</c> and <c>cop</c>, a <c>data_sheet</c>, or <c>hplib</c>'s fit.
/// </summary>
internal sealed class CompressorReader
{
    private const string SheetExample = "[[-7, 35, 7.2, 2.8], [2, 35, 8.5, 3.6], [7, 55, 9.0, 2.9]]";

    private static readonly string Key = HeatPumpSpec.Declaration.Key;
    private static readonly HeatingCurve FloorCurve = new([(-10, 35), (15, 27)]);
    private static readonly HeatingCurve RadiatorCurve = new([(-10, 52), (15, 35)]);

    private readonly Drawn<double>? _electricKw;
    private readonly Drawn<CopModel>? _cop;
    private readonly Drawn<double>? _heatKw;
    private readonly Drawn<double> _bivalenceC;
    private readonly Drawn<Profile>? _outdoorC;
    private readonly HeatingCurve? _curve;
    private readonly double? _sourceC;
    private readonly DataSheet? _sheet;
    private readonly GenericType? _type;

    /// <param name="section">The heat pump's mapping.</param>
    /// <param name="hasBuilding">A building gives the outdoor temperature, a usual heating curve and a size.</param>
    /// <param name="catalog">The scenario's series.</param>
    public CompressorReader(Section section, bool hasBuilding, SeriesCatalog catalog)
    {
        (Value? sheet, Value? hplib) = (section.Optional("data_sheet"), section.Optional("hplib"));
        bool isMapped = (sheet ?? hplib) is not null;
        Value? Wanted(bool isNeeded, string key, string example) =>
            isNeeded ? section.Required(key, example) : section.Optional(key);
        (Value? electric, Value? cop) = (Wanted(!isMapped, "electric_kw", "4.5"), Wanted(!isMapped, "cop", "3"));
        Value? heat = Wanted(hplib is not null && !hasBuilding, "heat_kw", "8"), bivalence = section.Optional("bivalence_c");
        Value? outdoor = Wanted(isMapped && !hasBuilding, "outdoor", "NAME"), source = section.Optional("source_c");
        Value? curve = Wanted(isMapped && !hasBuilding, "heating_curve", CopReader.CurveExample);
        _electricKw = HomeSizes.Read(electric, Key);
        _cop = isMapped ? null : CopReader.Read(cop, catalog);
        _heatKw = heat is null ? null : HomeSizes.Read(heat, Key);
        _bivalenceC = Ranges.Size(bivalence, Key, NumberRule.Between(-30, 10), -7);
        _outdoorC = outdoor is null ? null : CopReader.ReadOutdoor(outdoor, Key, catalog);
        (_curve, _sourceC) = (CopReader.ReadCurve(curve), source?.Number(CopReader.AirTemperature));
        _sheet = sheet is null ? null : ReadSheet(sheet);
        _type = hplib?.Choice([.. GenericFit.Types.Keys]) is { } name ? GenericFit.Types[name] : null;

        if (_sheet?.OnlySourceC is { } onlyC && source is null)
        {
            sheet?.Warn(
                $"All rows have a source of {onlyC} °C, as for ground or water, but this heat pump takes outdoor air.",
                "Add source_c, or rows for other outdoor temperatures.");
        }

        Value?[] unused =
        [
            .. isMapped ? [electric, cop] : new[] { outdoor, curve, source },
            .. sheet is null ? [] : new[] { hplib, heat },
            hplib is null || heat is not null ? bivalence : null,
            _type is { UsualSourceC: null } ? source : null,
        ];
        foreach (Value value in unused.OfType<Value>())
        {
            value.Error(
                $"{value.Key} would have no effect on this heat pump.",
                "Give electric_kw and cop; or a data_sheet; or hplib with heat_kw or bivalence_c. "
                + "A Carnot model has its outdoor, heating_curve and source_c under cop.");
        }
    }

    /// <param name="home">The home that is drawn.</param>
    /// <param name="building">What it heats, if that is a building.</param>
    /// <param name="hotWaterFlowC">Null if it makes no hot water.</param>
    public Compressor Draw(HomeDraw home, BuildingSpec? building, double? hotWaterFlowC)
    {
        if (_cop is not null)
        {
            return new RatedCompressor(_electricKw?.Invoke(home) ?? 0, _cop(home), _heatKw?.Invoke(home));
        }

        HeatingCurve curve = _curve ?? (building?.Network.Emitter == Emitter.Floor ? FloorCurve : RadiatorCurve);
        double? sourceC = _sourceC ?? _type?.UsualSourceC;
        Profile outdoorC =
            _outdoorC?.Invoke(home) ?? building?.OutdoorC ?? throw new InvalidOperationException($"{Key} has errors.");
        if (_type is null)
        {
            return new MappedCompressor(
                _sheet ?? throw new InvalidOperationException($"{Key} has errors."), outdoorC, curve, sourceC, hotWaterFlowC);
        }

        // Without a size, it just covers the building's loss at the bivalence temperature.
        double coldC = _bivalenceC(home), lossKw = building?.Network.SteadyKwPerK * (building?.Comfort.SetC - coldC) ?? 0;
        double ratedKw = _heatKw?.Invoke(home)
            ?? Math.Max(0, lossKw) / new GenericFit(_type, 1).At(sourceC ?? coldC, curve.FlowC(coldC), coldC).HeatKw;
        return new MappedCompressor(new GenericFit(_type, ratedKw), outdoorC, curve, sourceC, hotWaterFlowC);
    }

    /// <summary>Warns where the COP would be that of a lower flow temperature than the heat needs.</summary>
    public static void CheckFlow(HeatingSystemSpec system, double? bufferFlowC, Section section)
    {
        const double LeastLiftK = 3, MostExcessK = 10;
        void Warn(string cause, string remedy) => section.Findings.Warn(section.Place, cause, remedy);
        HeatingCurve? curve =
            (system.Compressor as MappedCompressor)?.Curve ?? ((system.Compressor as RatedCompressor)?.Cop as CarnotCop)?.Curve;
        if (curve?.FlowC(0) < system.Building?.Comfort.SetC + LeastLiftK)
        {
            Warn("At 0 °C outdoors, the heating curve's flow is hardly warmer than the room, so the COP is too high.",
                "Raise heating_curve.");
        }

        if (bufferFlowC > curve?.Points.Max(point => point.FlowC) + MostExcessK)
        {
            Warn("The storage is far hotter than the heating curve, whose COP it is charged with.",
                "Raise heating_curve, or lower storage.flow_c.");
        }

        if (curve is null && system.HotWater is { Cop: null })
        {
            Warn("Hot water is made at the heating's COP, although it needs a hotter flow.", "Give hot_water.cop.");
        }
    }

    private static DataSheet? ReadSheet(Value value)
    {
        if (value.Node is not YamlList { Items: [_, ..] rows } || !rows.All(row => row is YamlList { Items.Count: 4 }))
        {
            value.Refuse($"rows of source °C, flow °C, heat in kW and COP, such as {SheetExample}");
            return null;
        }

        var points = new Dictionary<(double SourceC, double FlowC), OperatingPoint>();
        foreach (Value row in value.Items() ?? [])
        {
            if (row.Items() is not [var source, var flow, var heat, var ratio]
                || (source.Number(CopReader.AirTemperature), flow.Number(CopReader.WaterTemperature),
                    heat.Number(NumberRule.Between(0.01, 1000)), ratio.Number(NumberRule.Between(1, 20)))
                    is not ({ } sourceC, { } flowC, { } heatKw, { } cop))
            {
                continue;
            }

            if (flowC <= sourceC || cop > CarnotCop.Limit(sourceC, flowC))
            {
                row.Error(
                    $"No heat pump has a COP of {cop} from {sourceC} °C to a flow of {flowC} °C.",
                    "A row is source °C, flow °C, heat in kW and COP, in this order.");
            }
            else if (!points.TryAdd((sourceC, flowC), new OperatingPoint(heatKw, cop)))
            {
                row.Error($"The data sheet has two rows for {sourceC} °C and a flow of {flowC} °C.", "Remove one of them.");
            }
        }

        return new DataSheet(points.Select(point => (point.Key.SourceC, point.Key.FlowC, point.Value)));
    }
}
