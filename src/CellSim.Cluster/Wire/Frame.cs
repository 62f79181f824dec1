using System.Buffers;
using System.IO.Compression;

namespace CellSim.Cluster.Wire;

/// <summary>A piece of a message, small enough for the transport.</summary>
/// <param name="Part">The worker's part of the run that it is to or from.</param>
/// <param name="Number">Counts the frames of a direction from 0, so that a lost one is noticed.</param>
/// <param name="IsLast">Whether it completes its message.</param>
/// <param name="Content">The piece, compressed on its own.</param>
internal sealed record Frame(string Part, int Number, bool IsLast, byte[] Content);

/// <summary>One end of a part's connection. It cuts messages of any size into frames, and puts them together again.</summary>
internal sealed class FrameChannel(string part)
{
    public const int MostContentBytes = 1 << 20;

    /// <summary>Nearly the fastest. Most of a district's step is zeros and repeated numbers, which any quality finds.</summary>
    private const int BrotliQuality = 1;

    private const int BrotliWindowBits = 18;

    private ArrayBufferWriter<byte>? _unfinished;
    private int _sent;
    private int _received;

    public Frame[] Cut(object message)
    {
        byte[] packed = Contracts.Pack(message);
        var frames = new Frame[((packed.Length - 1) / MostContentBytes) + 1];
        for (int index = 0; index < frames.Length; index++)
        {
            int start = index * MostContentBytes;
            ReadOnlySpan<byte> piece = packed.AsSpan(start, Math.Min(packed.Length - start, MostContentBytes));
            frames[index] = new Frame(part, _sent++, index == frames.Length - 1, Compress(piece));
        }

        return frames;
    }

    /// <summary>The message that the frame completes; null if more frames follow.</summary>
    /// <exception cref="InvalidDataException">A frame was lost, or the message is malformed.</exception>
    public object? Join(Frame frame)
    {
        if (frame.Number != _received++)
        {
            throw new InvalidDataException("A message was lost on the way.");
        }

        ArrayBufferWriter<byte> message = _unfinished ?? new();
        Expand(frame.Content, message);
        _unfinished = frame.IsLast ? null : message;
        return frame.IsLast ? Contracts.Unpack(message.WrittenMemory) : null;
    }

    private static byte[] Compress(ReadOnlySpan<byte> piece)
    {
        using IMemoryOwner<byte> room = MemoryPool<byte>.Shared.Rent(BrotliEncoder.GetMaxCompressedLength(piece.Length));
        return BrotliEncoder.TryCompress(piece, room.Memory.Span, out int length, BrotliQuality, BrotliWindowBits)
            ? room.Memory[..length].ToArray()
            : throw new InvalidOperationException("A frame could not be compressed.");
    }

    private static void Expand(ReadOnlySpan<byte> content, ArrayBufferWriter<byte> message)
    {
        using IMemoryOwner<byte> room = MemoryPool<byte>.Shared.Rent(MostContentBytes);
        message.Write(BrotliDecoder.TryDecompress(content, room.Memory.Span, out int length)
            ? room.Memory.Span[..length]
            : throw new InvalidDataException("A frame is damaged or too large."));
    }
}
