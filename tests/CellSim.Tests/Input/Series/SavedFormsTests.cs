using System.IO.Compression;
using System.Text;
using CellSim.Tests.Support;
using Parquet;
using Parquet.Schema;

namespace CellSim.Tests.Input.Series;

/// <summary>Three quarter hours from 23:30 on 13 January 2019 in Berlin print the same, however they were saved.</summary>
public sealed class SavedFormsTests : IDisposable
{
    private const string Expected = """
        time,value
        2019-01-13T22:30:00Z,1234.5
        2019-01-13T22:45:00Z,-2.25
        2019-01-13T23:00:00Z,4

        """;

    private static readonly string[] Stamps = ["2019-01-13 23:30", "2019-01-13 23:45", "2019-01-14 00:00"];
    private static readonly string[] Numbers = ["1234.5", "-2.25", "4"];

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("time", "2019-01-13T23:30+01:00|2019-01-13T22:45:00.000Z|2019-01-13 18:00:00-05:00")]
    [InlineData("time", "20190113T223000Z|20190113T2345+0100|20190114T000000")]
    [InlineData("time", "2019/01/13 23:30|2019/01/13 23:45|2019/01/14")]
    [InlineData("time", "13.01.2019 23:30|13.1.19, 23:45 Uhr|14.1.2019 0:00")]
    [InlineData("time", "13.01.2019 23:45|13.01.2019 24:00|14.01.2019 00:15")]
    [InlineData("time", "1/13/2019 11:30 PM|1/13/2019 11:45:00 pm|1/14/2019 12:00 AM")]
    [InlineData("time", "13/01/2019 23:30|13/01/2019 23:45|14/01/2019 00:00")]
    [InlineData("time", "Jan 13, 2019 11:30 PM|Sunday, January 13th, 2019 23:45|14-Jan-19 00:00")]
    [InlineData("time", "Sun, 13 Jan 2019 22:30:00 GMT|13. Januar 2019 23:45 MEZ|14 January 2019 00:00 (UTC+1)")]
    [InlineData("time", "43478.97917|43478.98958|43479")]
    [InlineData("Zeit", "43478,9791666667|43478,9895833333|43479,0")]
    [InlineData("t", "1547418600|1547419500|1547420400")]
    [InlineData("epoch", "1547418600000|1547419500000|1547420400000")]
    [InlineData("MESS_DATUM", "201901132330|201901132345|201901140000")]
    [InlineData("Time (UTC)", "2019-01-13 22:30|2019-01-13 22:45|2019-01-13 23:00")]
    [InlineData("MTU", "13.01.2019 23:30 - 13.01.2019 23:45|13.01.2019 23:45 - 14.01.2019 00:00|14.01.2019 00:00 - 00:15")]
    [InlineData("time", "2019-01-13 23:30-23:45|2019-01-13 23:45-00:00|2019-01-14 00:00-00:15")]
    [InlineData("time", "2019-01-13T22:30Z/2019-01-13T22:45Z|2019-01-13T22:45Z/2019-01-13T23:00Z|2019-01-13T23:00Z/23:15Z")]
    [InlineData("Datum;Uhrzeit", "13.01.2019;23:30|13.01.2019;23:45|14.01.2019;00:00")]
    [InlineData("Datum;bis;von", "13.01.2019;23:44;23:30|13.01.2019;23:59;23:45|14.01.2019;00:14;00:00")]
    [InlineData("Datum;Zeitzone;von", "13.01.2019;UTC;22:30|13.01.2019;CET;23:45|14.01.2019;CEST;01:00")]
    [InlineData("time", "01.13.2019 23:30|01.13.2019 23:45|01.14.2019 00:00", "--date-order", "month-first")]
    [InlineData("date;hour;minute", "2019-01-13;23;30|2019-01-13;23;45|2019-01-14;0;0")]
    [InlineData("Jahr;Monat;Tag;Stunde;Minute", "2019;1;13;23;30|2019;1;13;23;45|2019;1;14;0;0")]
    [InlineData("interval_end", "2019-01-13 23:45|2019-01-14 00:00|2019-01-14 00:15")]
    [InlineData("time", "2019-01-13 23:45|2019-01-14 00:00|2019-01-14 00:15", "--stamps", "end")]
    [InlineData("time", "2019-01-13 22:30|2019-01-13 22:45|2019-01-13 23:00", "--zone", "utc")]
    public Task Any_form_of_stamp(string header, string stamps, params string[] options) =>
        AssertSameAsync($"{header};power_kw\n{Rows(stamps.Split('|'), Numbers, ";")}", options);

    [Theory]
    [InlineData("P [kW]", "1.234,5|-2,25|4")]
    [InlineData("P (kW)", "1,234.50|−2.25|+4.")]
    [InlineData("P in kW", "1\u00A0234,5|2,25-|4")]
    [InlineData("P / KW", "1'234.5|(2.25)|0.4E1")]
    [InlineData("p_w", "1.234.500|-2.250|4.000")]
    [InlineData("P [MW]", "1.2345|-0.00225|0.004")]
    [InlineData("P [GW]", "1.2345e-3|-2.25e-6|4e-6")]
    [InlineData("E [Wh]", "308625|-562.5|1000")]
    [InlineData("E [kWh] Originalauflösungen", "308,625|-0,5625|1")]
    [InlineData("E", "0.308625|-0.0005625|0.001", "--unit", "mwh")]
    [InlineData("P [kW]", "-1234.5|2.25|-4", "--flip-sign")]
    [InlineData("up_kw;down_kw", "1235;0.5|0;2.25|4;0", "--column", "UP", "--down-column", "down")]
    [InlineData("up_kw;down_kw", "1235;-0.5|0;-2.25|4;0", "--column", "2", "--down-column", "Down KW")]
    [InlineData("no unit", "1234.5|-2.25|4")]
    public Task Any_form_of_number_and_unit(string header, string numbers, params string[] options) =>
        AssertSameAsync($"time;{header}\n{Rows(Stamps, numbers.Split('|'), ";")}", options);

    [Theory]
    [InlineData("time,kW\n", ",", "")]
    [InlineData("time\tkW\r", "\t", "\r\n\r\n")]
    [InlineData("time | kW\n", " | ", "")]
    [InlineData("date clock kW\n", "   ", "")]
    [InlineData("", ",", "")]
    [InlineData("sep=;\n\"time\";\"kW\"\n", ";", ";\n;\n")]
    [InlineData("\"Export of a 5\" logger\nCreated,2024-05-01 12:00\nSerial,4711\n\ntime,P\n,[kW]\n", ",", "Total,1236.25\n")]
    [InlineData("From,2019-01-01\nTo,2019-01-02\nMade,2019-01-03\nSent,2019-01-04\ntime,kW\n", ",", "")]
    [InlineData("01.05.2024 12:00;Export\nZeit;kW\n", ";", "")]
    [InlineData("# made by a script\n# time,kW\n", ",", "# the end\n")]
    public Task Any_layout(string above, string separator, string below) =>
        AssertSameAsync(above + Rows(Stamps, Numbers, separator) + below);

    [Fact]
    public Task Newest_first() => AssertSameAsync($"time,kW\n{Rows(Stamps.Reverse(), Numbers.Reverse(), ",")}");

    [Theory]
    [InlineData("1234.5\n-2.25\n4\n")]
    [InlineData("Leistung [kW]\n1234,5\n-2,25\n4\n")]
    public Task No_stamps(string text) => AssertSameAsync(text, "--start", "2019-01-13T23:30", "--step", "15min");

    [Theory]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(1252, false)]
    public Task Any_encoding(int codePage, bool hasMark)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        byte[] text = encoding.GetBytes($"Zeit;Börse [€/MWh];x\n{Rows(Stamps, Numbers.Select(number => $"{number};0"), ";")}");
        return AssertSameAsync([.. hasMark ? encoding.GetPreamble() : [], .. text], "--column", "börse [€/MWh]");
    }

    [Fact]
    public Task A_workbook_with_date_cells_and_a_title() => AssertSameAsync(Workbook());

    [Theory]
    [InlineData(true, 22)]
    [InlineData(false, 23)]
    public async Task Parquet_in_UTC_or_local_time(bool isUtc, int hour) =>
        await AssertSameAsync(await ParquetAsync(isUtc, hour));

    internal static byte[] Workbook()
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        static string Text(string cell, string text) => $"<c r='{cell}' t='inlineStr'><is><t>{text}</t></is></c>";
        string rows = string.Concat(Numbers.Select((number, row) => $"<row r='{row + 4}'><c r='A{row + 4}' s='1'>"
            + $"<v>{43478 + ((94 + row) / 96.0)}</v></c><c r='B{row + 4}'><v>{number}</v></c></row>"));
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string name, string xml)
            {
                ZipArchiveEntry entry = zip.CreateEntry($"xl/{name}");
                entry.LastWriteTime = new DateTime(2019, 1, 1);
                using var writer = new StreamWriter(entry.Open());
                writer.Write(xml);
            }

            Add("workbook.xml", $"<workbook {Main} xmlns:r='{Relations}'>"
                + "<sheets><sheet name='D' sheetId='1' r:id='a'/></sheets></workbook>");
            Add("_rels/workbook.xml.rels", "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + $"<Relationship Id='a' Type='{Relations}/worksheet' Target='worksheets/sheet1.xml'/>"
                + $"<Relationship Id='b' Type='{Relations}/styles' Target='styles.xml'/></Relationships>");
            Add("styles.xml", $"<styleSheet {Main}><cellXfs><xf numFmtId='0'/><xf numFmtId='22'/></cellXfs></styleSheet>");
            Add("worksheets/sheet1.xml", $"<worksheet {Main}><sheetData><row r='1'>{Text("A1", "Export")}</row>"
                + $"<row r='3'>{Text("A3", "Zeit")}{Text("B3", "P [kW]")}</row>{rows}</sheetData></worksheet>");
        }

        return bytes.ToArray();
    }

    internal static async Task<byte[]> ParquetAsync(bool isUtc, int hour)
    {
        var time = new DateTimeDataField("time", DateTimeFormat.Timestamp, isUtc, DateTimeTimeUnit.Micros);
        DataField site = new DataField<string>("site"), power = new DataField<double?>("power_kw");
        var start = new DateTime(2019, 1, 13, hour, 30, 0, DateTimeKind.Utc);
        using var bytes = new MemoryStream();
        await using (ParquetWriter writer = await ParquetWriter.CreateAsync(new ParquetSchema(time, site, power), bytes))
        {
            using ParquetRowGroupWriter group = writer.CreateRowGroup();
            await group.WriteAsync<DateTime>(time, new[] { start, start.AddMinutes(15), start.AddMinutes(30) }.AsMemory());
            await group.WriteAsync(site, new ArraySegment<string>(["a", "a", "a"]));
            await group.WriteAsync<double>(power, new double?[] { 1234.5, -2.25, 4 }.AsMemory());
        }

        return bytes.ToArray();
    }

    private static string Rows(IEnumerable<string> stamps, IEnumerable<string> numbers, string separator) =>
        string.Concat(stamps.Zip(numbers, (stamp, number) => $"{stamp}{separator}{number}\n"));

    private Task AssertSameAsync(string text, params string[] options) => AssertSameAsync(Encoding.UTF8.GetBytes(text), options);

    private async Task AssertSameAsync(byte[] bytes, params string[] options)
    {
        await File.WriteAllBytesAsync(_scratch.PathOf("data"), bytes);
        Assert.Equal(Expected, (await Tool.SucceedAsync(["series", _scratch.PathOf("data"), .. options])).Output);
    }
}
