namespace CellSim.Input.Files;

/// <summary>How large input may be. Each limit lies well above real use, and is checked before the work it guards.</summary>
internal static class InputLimits
{
    public const int FileBytes = 256 << 20;

    /// <summary>For a file of series, which may have a column per home. Its text must fit in one string.</summary>
    public const int SeriesFileBytes = 1000 << 20;

    public const long UnpackedBytes = 1L << 30;
    public const int LineLength = 1_000_000;
    public const int Rows = 10_000_000;
    public const int Cells = 50_000_000;

    /// <summary>For delimited text, whose cells are packed.</summary>
    public const int TextCells = 250_000_000;

    public const int Steps = 10_000_000;
    public const int YamlBytes = 32 << 20;
    public const int YamlNesting = 32;

    /// <summary>Counted as if every alias were written out.</summary>
    public const int YamlValues = 5_000_000;
}
