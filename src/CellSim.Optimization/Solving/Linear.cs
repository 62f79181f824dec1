namespace CellSim.Optimization.Solving;

/// <summary>A variable of a <see cref="LinearModel"/>, by its index, times a factor.</summary>
internal readonly record struct Term(int Variable, double Factor);

/// <summary>An immutable sum of terms and a constant. Any number converts to one, and the default is zero.</summary>
internal readonly struct Linear(Term[]? terms, double constant)
{
    public ReadOnlySpan<Term> Terms => terms;

    public double Constant { get; } = constant;

    public static implicit operator Linear(double constant) => new(null, constant);

    public static Linear operator +(Linear left, Linear right) =>
        new([.. left.Terms, .. right.Terms], left.Constant + right.Constant);

    public static Linear operator -(Linear left, Linear right) => left + (-1 * right);

    public static Linear operator -(Linear value) => -1 * value;

    public static Linear operator *(Linear value, double factor) => factor * value;

    public static Linear operator /(Linear value, double divisor) => 1 / divisor * value;

    public static Linear operator *(double factor, Linear value)
    {
        Term[] scaled = [.. value.Terms];
        for (int index = 0; index < scaled.Length; index++)
        {
            scaled[index] = new Term(scaled[index].Variable, factor * scaled[index].Factor);
        }

        return new Linear(scaled, factor * value.Constant);
    }

    /// <summary>For long sums, which <c>+</c> would copy over and over.</summary>
    public static Linear Sum(IEnumerable<Linear> parts)
    {
        var all = new List<Term>();
        double total = 0;
        foreach (Linear part in parts)
        {
            all.AddRange(part.Terms);
            total += part.Constant;
        }

        return new Linear([.. all], total);
    }

    public static Linear Sum(int count, Func<int, Linear> part) => Sum(Enumerable.Range(0, count).Select(part));

    /// <summary>One term per variable, by rising index. Zero factors stay, so that a model's shape ignores its data.</summary>
    public Term[] Merged()
    {
        Term[] merged = [.. Terms];
        Array.Sort(merged, static (first, second) => first.Variable - second.Variable);
        int count = 0;
        foreach (Term term in merged)
        {
            if (count > 0 && merged[count - 1].Variable == term.Variable)
            {
                merged[count - 1] = term with { Factor = merged[count - 1].Factor + term.Factor };
            }
            else
            {
                merged[count++] = term;
            }
        }

        return count == merged.Length ? merged : merged[..count];
    }

    public double ValueAt(double[] values)
    {
        double sum = Constant;
        foreach (Term term in Terms)
        {
            sum += term.Factor * values[term.Variable];
        }

        return sum;
    }
}
