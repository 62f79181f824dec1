using System.Buffers.Binary;
using System.Security.Cryptography;

namespace CellSim.Actors.Checkpoints;

/// <summary>Files of checksummed records. Each is a length (4 bytes, little-endian), the content, and its SHA-256.</summary>
internal static class RecordFile
{
    public static void Append(Stream file, ReadOnlySpan<byte> content)
    {
        Span<byte> length = stackalloc byte[sizeof(int)];
        BinaryPrimitives.WriteInt32LittleEndian(length, content.Length);
        file.Write(length);
        file.Write(content);
        file.Write(SHA256.HashData(content));
    }

    /// <exception cref="InvalidDataException">The record is cut short, or its checksum is wrong.</exception>
    public static byte[] ReadNext(Stream file)
    {
        Span<byte> word = stackalloc byte[sizeof(int)], checksum = stackalloc byte[SHA256.HashSizeInBytes];
        int length = file.ReadAtLeast(word, word.Length, throwOnEndOfStream: false) == word.Length
            ? BinaryPrimitives.ReadInt32LittleEndian(word)
            : -1;
        if (length < 0 || length > file.Length - file.Position - checksum.Length)
        {
            throw new InvalidDataException("it is cut short");
        }

        byte[] content = new byte[length];
        file.ReadExactly(content);
        file.ReadExactly(checksum);
        return checksum.SequenceEqual(SHA256.HashData(content)) ? content : throw new InvalidDataException("a checksum is wrong");
    }
}
