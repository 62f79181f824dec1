using System.Globalization;
using CellSim.Input.Series;
using CellSim.Input.Series.Cells;
using CellSim.Input.Series.Tables;
using CellSim.Tests.Support;
using CsCheck;

namespace CellSim.Tests.Input.Series;

/// <summary>The quick ways through plain cells must give what the general ones give.</summary>
public sealed class ShortCutTests
{
    private static readonly string[] Stamps =
        ["2019-01-31T23:45", "2024-12-01 00:00:59Z", "31.01.2019 13:05+01:00", "2019-06-30T04:15:00+14:30"];

    [Fact]
    public void A_plain_stamp_with_any_letter_changed_is_read_as_the_scanner_reads_it() => Seeded.Check(
        Gen.Select(Gen.Int[0, Stamps.Length - 1], Gen.Int[0, 24], Gen.Char["01234569:.-+ TZ/"]),
        3000,
        drawn =>
        {
            char[] text = Stamps[drawn.Item1].ToCharArray();
            text[drawn.Item2 % text.Length] = drawn.Item3;
            Assert.All([true, false], isRange => Assert.Equal(StampText.Scan(text, isRange), StampText.Parse(text, isRange)));
        });

    /// <summary>
    /// A long cell and one with doubled quotes can't be packed. The row of 3,000 cells needs a block of its own.
    /// </summary>
    [Fact]
    public void Packed_rows_and_unpacked_ones_give_their_cells()
    {
        string longest = new('x', 4095);
        string[] many = [.. Enumerable.Range(0, 3000).Select(number => $"{number}")];
        string text = $"a, b ,,\"c,d\",\n{longest},1\n{longest}x,2\n\"e\"\"f\",3\n{string.Join(',', many)}";

        Row[] rows = [.. new CellSplitter(text, ',', "file").Rows()];

        Assert.Equal(
            [["a", "b", "", "c,d", ""], [longest, "1"], [$"{longest}x", "2"], ["e\"f", "3"], many],
            rows.Select(row => Array.ConvertAll(row.Cells, cell => $"{cell}")));
        Assert.Equal((5, 4, true), (rows[0].Count, rows[0].Width, rows[0][5].IsEmpty));
    }

    [Fact]
    public void A_decimal_has_the_bits_that_the_framework_gives_it() => Seeded.Check(
        Gen.Select(Gen.String[Gen.Char["0123456789"], 1, 17], Gen.Int[0, 17]),
        3000,
        drawn =>
        {
            string text = drawn.Item1.Insert(drawn.Item2 % (drawn.Item1.Length + 1), ".");
            Assert.Equal(
                double.Parse(text, CultureInfo.InvariantCulture),
                NumberText.Parse(Cell.Of(text.Replace('.', ',')), DecimalMark.Comma));
        });
}
