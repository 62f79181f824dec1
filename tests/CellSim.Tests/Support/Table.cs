using System.Globalization;
using nietras.SeparatedValues;

namespace CellSim.Tests.Support;

/// <summary>A plain CSV file by column, read without the product's reader.</summary>
internal sealed class Table
{
    private readonly List<string[]> _rows = [];

    public Table(string path)
    {
        using SepReader reader = Sep.New(',').Reader(options => options with { Unescape = true }).FromFile(path);
        Header = [.. reader.Header.ColNames];
        foreach (SepReader.Row row in reader)
        {
            _rows.Add(row[..].ToStringsArray());
        }
    }

    public string[] Header { get; }

    public string[] Texts(string column)
    {
        Assert.Contains(column, Header);
        int index = Array.IndexOf(Header, column);
        return [.. _rows.Select(row => row[index])];
    }

    public double[] Numbers(string column) =>
        Array.ConvertAll(Texts(column), text => double.Parse(text, CultureInfo.InvariantCulture));
}
