using CellSim.Core.Time;
using CellSim.Input.Series;
using CellSim.Input.Series.Import;
using CellSim.Input.Sun;

namespace CellSim.Input.Catalog;

/// <summary>A series of a scenario on the run's steps. A generated one has variants, each made on first use.</summary>
internal sealed class NamedSeries(string name, Quantity quantity, int variants, Func<int, NamedSeries.Variant> make)
{
    private readonly Variant?[] _made = new Variant?[variants];

    public NamedSeries(string name, Quantity quantity, int variants, Func<int, double[]> make)
        : this(name, quantity, variants, variant => Variant.Pinned(make(variant)))
    {
    }

    public string Name { get; } = name;

    public Quantity Quantity { get; } = quantity;

    public bool IsGenerated { get; init; }

    /// <summary>Where its weather file was recorded.</summary>
    public Site? Site { get; init; }

    /// <summary>Null unless it comes from a file.</summary>
    public StoredSeries? Stored { get; init; }

    /// <summary>For weather from a file: the file's own series.</summary>
    public FileSeries? Source { get; init; }

    /// <summary>Its first variant beyond the run, with NaN where it is unknown. Only weather is sure to have it.</summary>
    public Func<TimeGrid, double[]>? OnAnySteps { get; init; }

    /// <summary>Set if it keeps its gaps, as NaN, and has one within the run.</summary>
    public int? FirstMissingStep { get; init; }

    public int Variants => _made.Length;

    public bool IsInUse => Array.Exists(_made, variant => variant is not null);

    public Variant this[int variant] => _made[variant] ??= make(variant);

    /// <summary>The values, with the figures that checks need, worked out once. These leave out missing steps.</summary>
    internal sealed class Variant
    {
        private readonly Lazy<(double[], double[])> _bySign;

        private Variant(double[] values)
        {
            (double min, double max, double sum, int known) = (double.PositiveInfinity, double.NegativeInfinity, 0, 0);
            foreach (double value in values)
            {
                if (!double.IsNaN(value))
                {
                    (min, max, sum, known) = (value < min ? value : min, value > max ? value : max, sum + value, known + 1);
                }
            }

            (Values, Min, Max, Mean) = known == 0 ? (values, 0, 0, 0) : (values, min, max, sum / known);
            _bySign = new(() => (
                Pin(Array.ConvertAll(Values, value => Math.Max(0, value))),
                Pin(Array.ConvertAll(Values, value => Math.Max(0, 0 - value)))));
        }

        public double[] Values { get; }

        public double Min { get; }

        public double Max { get; }

        public double Mean { get; }

        /// <summary>The values above zero, and those below it without their sign. Each is zero in the other's steps.</summary>
        public (double[] Positive, double[] Negative) BySign => _bySign.Value;

        public static Variant Pinned(double[] values) => new(Pin(values));

        /// <summary>The collector lets garbage grow with the large arrays that live, but counts pinned ones apart.</summary>
        private static double[] Pin(double[] values)
        {
            double[] pinned = GC.AllocateUninitializedArray<double>(values.Length, pinned: true);
            values.CopyTo(pinned, 0);
            return pinned;
        }
    }
}
