using System.Security.Cryptography;
using System.Text;
using CellSim.Input.Diagnostics;

namespace CellSim.Input.Files;

/// <summary>A user's file, read whole. The one place where bytes become text.</summary>
/// <param name="Path">As messages name it.</param>
/// <param name="Bytes">Its content.</param>
internal sealed record InputFile(string Path, byte[] Bytes)
{
    /// <summary>False for a file that the tool carries inside it.</summary>
    public bool IsOnDisk { get; init; } = true;

    /// <param name="path">Absolute, or relative to the working directory.</param>
    /// <param name="namedAt">Where the user named the file, for the message if it can't be read.</param>
    public static InputFile Read(string path, Place namedAt)
    {
        try
        {
            return new InputFile(path, File.ReadAllBytes(path));
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException(
                namedAt,
                $"There is no file {System.IO.Path.GetFullPath(path)}.",
                "Check the path; in a scenario it counts from the scenario file's folder.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Directory.Exists(path)
                ? new InputException(namedAt, $"{path} is a folder.", "Name a file.")
                : new InputException(namedAt, $"{path} can't be read: {error.Message}", "Check the path and rights.");
        }
    }

    public string Sha256() => Convert.ToHexStringLower(SHA256.HashData(Bytes));

    /// <summary>By its byte-order mark; else UTF-16 if it looks it, UTF-8 if it is valid, or Windows-1252.</summary>
    public string Text()
    {
        ReadOnlySpan<byte> bytes = Bytes;
        switch (bytes)
        {
            case [0xFF, 0xFE, 0, 0, ..]:
                return Encoding.UTF32.GetString(bytes[4..]);
            case [0xFF, 0xFE, ..]:
                return Encoding.Unicode.GetString(bytes[2..]);
            case [0xFE, 0xFF, ..]:
                return Encoding.BigEndianUnicode.GetString(bytes[2..]);
            case [not 0, 0, not 0, 0, ..]:
                return Encoding.Unicode.GetString(bytes);
            case [0, not 0, 0, not 0, ..]:
                return Encoding.BigEndianUnicode.GetString(bytes);
            case [0xEF, 0xBB, 0xBF, ..]:
                bytes = bytes[3..];
                break;
        }

        return (System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8 : Windows1252()).GetString(bytes);
    }

    private static Encoding Windows1252() => CodePagesEncodingProvider.Instance.GetEncoding(1252) ?? Encoding.Latin1;
}
