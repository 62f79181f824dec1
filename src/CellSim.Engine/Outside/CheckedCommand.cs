using CellSim.Core;
using CellSim.Core.Flexibility;
using CellSim.Core.Markets;
using CellSim.Core.Simulation;
using CellSim.Core.Time;
using CellSim.Input.Diagnostics;

namespace CellSim.Engine.Outside;

/// <summary>
/// A step's command with every name found and every number checked. Making one changes nothing, so a run can go on after a
/// command that is refused.
/// </summary>
internal sealed class CheckedCommand
{
    /// <summary>Beyond any pool, and small enough that all sums stay finite.</summary>
    private const double LargestKw = 1e12;

    private readonly StepCommand _command;
    private readonly PortfolioSpec _spec;
    private readonly PartNames _names;
    private readonly List<(Part Part, double Kw)> _setPoints = [];
    private readonly List<(Part Home, double[] Series, double Kw)> _inputs = [];
    private readonly Dictionary<int, (double LeastKw, double MostKw)> _limits = [];
    private int _clamps;

    /// <exception cref="ArgumentException">Says what is wrong with the command.</exception>
    public CheckedCommand(StepCommand command, PortfolioSpec spec, PartNames names)
    {
        (_command, _spec, _names) = (command, spec, names);
        CheckMarket();
        _setPoints.AddRange(Found(Level.District, command.DistrictSetPointsKw, "set point", -LargestKw));
        _setPoints.AddRange(Found(Level.Household, command.SetPointsKw, "set point", -LargestKw));
        _setPoints.AddRange(Found(Level.Device, command.DeviceSetPointsKw, "set point", -LargestKw));
        CheckOneSetPointEach();
        AddInputs(command.LoadKw, "load", -LargestKw, home => home.LoadKw);
        AddInputs(command.PvKw, "PV", 0, home => home.AnyPvKw);
        AddInputs(command.HeatKw, "heat demand", 0, OutsideSeries.HeatOf);
        foreach ((Part part, double kw) in Found(Level.District, command.MaxImportKw, "largest import", 0))
        {
            _limits[part.District] = (double.NegativeInfinity, kw);
        }

        foreach ((Part part, double kw) in Found(Level.District, command.MaxExportKw, "largest export", 0))
        {
            _limits[part.District] = (-kw, _limits.GetValueOrDefault(part.District, (0, double.PositiveInfinity)).Item2);
        }
    }

    /// <summary>The least and the most that a district's homes may draw together, by its index.</summary>
    public IReadOnlyDictionary<int, (double LeastKw, double MostKw)> Limits => _limits;

    private bool HasSetPoints => (_command.DistrictSetPointsKw ?? _command.SetPointsKw ?? _command.DeviceSetPointsKw) is not null;

    /// <summary>Hands it to the run, which must then take that step.</summary>
    public void Apply(RunAtRest run, int step, OutsideSeries series)
    {
        foreach ((_, double[] values, double kw) in _inputs)
        {
            series.Write(values, step, kw);
        }

        foreach (Part home in _inputs.Select(input => input.Home).Distinct())
        {
            run.Districts[home.District].Homes[home.Home].OfferAgain(step);
        }

        for (int index = 0; index < run.Districts.Length; index++)
        {
            (District district, Household[] homes) = run.Districts[index];
            if (_spec.Rules.Stress.Forecast.ComeFromOutside)
            {
                district.OfferAgain();
                run.Offers[index] = district.Offer.Copy();
            }

            if (_limits.TryGetValue(index, out (double LeastKw, double MostKw) limits))
            {
                district.LimitDraw(homes.Sum(home => home.BaselineKw(step)), limits.LeastKw, limits.MostKw);
                run.Offers[index] = district.Offer.Copy();
            }
        }

        double[]? districtsKw = HasSetPoints ? HandOutSetPoints(run) : null;
        run.Portfolio?.Steering = new Steering
        {
            RequestKw = _command.RequestKw,
            DistrictsKw = districtsKw,
            TradedKw = _command.TradedKw,
            Bids = _command.Bids is var (upKw, downKw) ? new Bids(upKw, downKw) : null,
            Clamps = _clamps,
        };
    }

    private static double Checked(double kw, string what, double leastKw) => kw >= leastKw && kw <= LargestKw
        ? kw
        : throw new ArgumentException($"The {what} can't be {kw}. Give a power in kW{(leastKw == 0 ? ", without sign" : "")}.");

    /// <summary>Gives homes and districts theirs, and returns the districts' orders.</summary>
    private double[] HandOutSetPoints(RunAtRest run)
    {
        double[] districtsKw = new double[run.Districts.Length];
        double[]?[] homesKw = [.. run.Districts.Select(district => new double[district.Homes.Length])];
        foreach ((Part part, double kw) in _setPoints)
        {
            if (part.Home < 0)
            {
                (districtsKw[part.District], homesKw[part.District]) = (Cut(kw, run.Offers[part.District]), null);
                continue;
            }

            Household home = run.Districts[part.District].Homes[part.Home];
            if (part.Device >= 0)
            {
                (home.SteeredDevicesKw ??= new double[home.Devices.Count])[part.Device] =
                    Cut(kw, home.Devices[part.Device].Report.Offer);
            }

            homesKw[part.District]?[part.Home] =
                home.SteeredDevicesKw is { } devicesKw ? home.Report.Offer.Limit(devicesKw.Sum()) : Cut(kw, home.Report.Offer);
        }

        for (int index = 0; index < districtsKw.Length; index++)
        {
            (District district, Household[] homes) = run.Districts[index];
            _clamps += homes.Count(home =>
                home.SteeredDevicesKw?.Sum() is { } sumKw && Math.Abs(home.Report.Offer.Limit(sumKw) - sumKw) > Rounding.Kw);
            if (homesKw[index] is { } kw)
            {
                districtsKw[index] = run.Offers[index].Limit(kw.Sum() - district.OwnDispatchKw);
                district.Steering = new HomeSteering(kw, districtsKw[index]);
            }
        }

        return districtsKw;
    }

    private double Cut(double kw, Offer offer)
    {
        _clamps += Math.Abs(offer.Limit(kw) - kw) > Rounding.Kw ? 1 : 0;
        return Math.Abs(kw) < Offer.NegligibleKw ? 0 : offer.Limit(kw);
    }

    private IEnumerable<(Part Part, double Kw)> Found(
        Level level, IReadOnlyDictionary<string, double>? values, string what, double leastKw)
    {
        foreach ((string name, double kw) in values ?? Enumerable.Empty<KeyValuePair<string, double>>())
        {
            yield return (
                _names.Find(level, name), kw >= leastKw && kw <= LargestKw ? kw : Checked(kw, $"{what} of {name}", leastKw));
        }
    }

    private void CheckMarket()
    {
        if (_spec.Market is null ? _command is not { TradedKw: null, Bids: null } : _command.RequestKw is not null)
        {
            throw new ArgumentException(_spec.Market is null
                ? "The scenario has no market, so it takes no trade and no bids."
                : "A market makes its own requests. Give a trade or bids instead.");
        }

        Checked(_command.RequestKw ?? 0, "request", -LargestKw);
        Checked(_command.TradedKw ?? 0, "trade", -LargestKw);
        Checked(_command.Bids?.UpKw ?? 0, "bid for up", 0);
        Checked(_command.Bids?.DownKw ?? 0, "bid for down", 0);
    }

    private void CheckOneSetPointEach()
    {
        var given = new HashSet<Part>(_setPoints.Count);
        foreach ((Part part, _) in _setPoints)
        {
            if (given.Contains(new Part(part.District)) || given.Contains(part with { Device = -1 }) || !given.Add(part))
            {
                DistrictSpec district = _spec.Districts[part.District];
                throw new ArgumentException(
                    $"{Wording.Quote(part.Home < 0 ? district.Name : district.Households[part.Home].FullName)} is set twice. "
                    + "Give a set point for a district, for its households or for their devices, and only once.");
            }
        }
    }

    private void AddInputs(
        IReadOnlyDictionary<string, double> values, string what, double leastKw, Func<HouseholdSpec, Profile?> of)
    {
        if (values.Count > 0 && !_spec.Rules.Stress.Forecast.ComeFromOutside)
        {
            throw new ArgumentException($"This run takes no true {what}. Start it with inputs switched on.");
        }

        foreach ((Part part, double kw) in Found(Level.Household, values, what, leastKw))
        {
            HouseholdSpec home = _spec.Districts[part.District].Households[part.Home];
            _inputs.Add(
                (part, of(home)?.Values ?? throw new ArgumentException($"{Wording.Quote(home.FullName)} has no {what}."), kw));
        }
    }
}
