using System.Security.Cryptography;
using System.Text;
using System.Text.Unicode;
using CellSim.Input.Diagnostics;

namespace CellSim.Input.Files;

/// <summary>A user's file, read whole. The one place where bytes become text.</summary>
/// <param name="Path">As messages name it.</param>
/// <param name="Bytes">Its content.</param>
internal sealed record InputFile(string Path, byte[] Bytes)
{
    /// <summary>False for a file that the tool carries inside it.</summary>
    public bool IsOnDisk { get; init; } = true;

    /// <summary>For a scenario that came from another machine: the files that it names. Then no other may be read.</summary>
    public IReadOnlyList<InputFile>? Enclosed { get; init; }

    /// <param name="path">Absolute, or relative to the working directory.</param>
    /// <param name="namedAt">Where the user named the file, for the message if it can't be read.</param>
    /// <param name="mostBytes">A larger file is refused.</param>
    public static InputFile Read(string path, Place namedAt, int mostBytes = InputLimits.FileBytes)
    {
        try
        {
            return new InputFile(path, ReadWithinLimit(path, mostBytes) ?? throw new InputException(
                namedAt,
                $"{path} is larger than the limit of {mostBytes >> 20} MB.",
                "Keep only the columns and the period that you need."));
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

    /// <summary>Whether <see cref="Text"/> has to guess at some letters. UTF-16 and UTF-32 show by their zero bytes.</summary>
    public bool IsLegacyText => !Utf8.IsValid(Bytes) && !Bytes.Contains((byte)0);

    public string Sha256() => Convert.ToHexStringLower(SHA256.HashData(Bytes));

    /// <summary>The same for a file on disk, of any size.</summary>
    public static string Sha256Of(string path)
    {
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        return Convert.ToHexStringLower(SHA256.HashData(stream));
    }

    /// <summary>The same for any encoding, and for accents saved with their letters or apart.</summary>
    public string Text() => Accents.Compose(Decode(Bytes));

    /// <summary>By its byte-order mark; else UTF-16 if it looks it, or UTF-8 with Windows-1252 for other bytes.</summary>
    private static string Decode(ReadOnlySpan<byte> bytes)
    {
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

        return Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : DecodeMixed(bytes);
    }

    /// <summary>Also right for a UTF-8 file that someone added to in a Windows editor.</summary>
    private static string DecodeMixed(ReadOnlySpan<byte> bytes)
    {
        Encoding windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252) ?? Encoding.Latin1;
        char[] text = new char[bytes.Length];
        int length = 0;
        while (!bytes.IsEmpty)
        {
            Utf8.ToUtf16(bytes, text.AsSpan(length), out int read, out int written, replaceInvalidSequences: false);
            int stray = Math.Min(1, bytes.Length - read);
            length += written + windows1252.GetChars(bytes.Slice(read, stray), text.AsSpan(length + written));
            bytes = bytes[(read + stray)..];
        }

        return new string(text, 0, length);
    }

    /// <summary>Null beyond the limit. A pipe has no length to ask for, so the bytes are counted as they come.</summary>
    private static byte[]? ReadWithinLimit(string path, int mostBytes)
    {
        // A spreadsheet program may still have the file open.
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        long stated = stream.CanSeek ? stream.Length : 0;
        if (stated > mostBytes)
        {
            return null;
        }

        using var content = new MemoryStream((int)stated);
        byte[] block = new byte[1 << 16];
        for (int read; (read = stream.Read(block)) > 0; content.Write(block, 0, read))
        {
            if (content.Length + read > mostBytes)
            {
                return null;
            }
        }

        return content.Length == content.Capacity ? content.GetBuffer() : content.ToArray();
    }
}
