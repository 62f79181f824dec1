using CellSim.Input.Diagnostics;
using CellSim.Input.Files;

namespace CellSim.Input.Series.Tables;

/// <summary>Tells a file's format by its content, never by its name.</summary>
internal static class TableFormats
{
    public static CellTable Read(InputFile file, string? sheet)
    {
        ReadOnlySpan<byte> bytes = file.Bytes;
        if (bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
        {
            return Guarded(file, "workbook", () => WorkbookTable.Read(file, sheet));
        }

        if (sheet is not null)
        {
            throw new InputException(new Place(file.Path), "It is no workbook, so it has no sheets.", "Leave the sheet out.");
        }

        if (bytes.StartsWith("PAR1"u8))
        {
            return Guarded(file, "Parquet file", () => Task.Run(() => ParquetTable.ReadAsync(file)).GetAwaiter().GetResult());
        }

        string text = file.Text();
        RequireTableText(text, new Place(file.Path));
        CellTable table = DelimitedText.Read(text, file.Path);
        return WeatherTables.FromEpw(table, file.Path) ?? WeatherTables.FromTestReferenceYear(text, file.Path) ?? table;
    }

    private static void RequireTableText(string text, Place place)
    {
        string start = text[..Math.Min(text.Length, 4096)].TrimStart();
        if (start.Count(letter => char.IsControl(letter) && !char.IsWhiteSpace(letter)) > 2 + (start.Length / 50))
        {
            throw new InputException(
                place, "It is neither text, a workbook nor Parquet.", "Unpack it if it is packed, or export it as CSV.");
        }

        if (start is ['<', '!' or '?' or 'h' or 'H', ..] or ['{', ..] or ['[', '{' or '\r' or '\n', ..])
        {
            throw new InputException(place, "It holds HTML, XML or JSON, not a table.", "Download or export the data as CSV.");
        }
    }

    /// <summary>The libraries answer a damaged file with exceptions of any type.</summary>
    private static CellTable Guarded(InputFile file, string kind, Func<CellTable> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not InputException)
        {
            throw new InputException(
                new Place(file.Path),
                $"It can't be read as a {kind}: it is damaged, cut short, encrypted or of an unusual kind.",
                "Download or save it again, or export it as CSV.");
        }
    }
}
