using System.Runtime.Serialization;
using CellSim.Actors.Stepping;
using CellSim.Cluster.Coordinating;
using CellSim.Cluster.Nodes;
using CellSim.Cluster.Wire;
using CellSim.Core.Simulation;
using CellSim.Tests.Support;
using CsCheck;

namespace CellSim.Tests.Cluster;

public sealed class WireTests
{
    [Fact]
    public void A_message_larger_than_a_frame_arrives_whole_and_a_lost_frame_is_noticed()
    {
        byte[] state = [.. Enumerable.Range(0, (5 * FrameChannel.MostContentBytes) / 2).Select(index => (byte)(index % 251))];
        Frame[] frames = new FrameChannel("part").Cut(new OpenDistricts(7, [3], [state]));
        FrameChannel whole = new("part"), gappy = new("part");

        object?[] joined = Array.ConvertAll(frames, whole.Join);
        gappy.Join(frames[0]);

        Assert.Equal([null, null], joined[..2]);
        Assert.True(state.AsSpan().SequenceEqual(Assert.IsType<OpenDistricts>(joined[2]).States[0]));
        Assert.Throws<InvalidDataException>(() => gappy.Join(frames[2]));
    }

    [Fact]
    public void Frames_are_compressed_and_a_damaged_one_is_refused()
    {
        Frame frame = Assert.Single(new FrameChannel("part").Cut(new OpenDistricts(7, [3], [new byte[100_000]])));

        Assert.InRange(frame.Content.Length, 1, 1000);
        Assert.Throws<InvalidDataException>(() => new FrameChannel("part").Join(frame with { Content = frame.Content[..^2] }));
    }

    [Fact]
    public void Orders_have_the_documented_bytes() => Assert.Equal(
        Convert.FromHexString("02" + "05" + "01" + "01" + "CB3FF8000000000000" + "C3" + "CB0000000000000000" + "0000"
            + "CB0000000000000000" + "C2"),
        Contracts.Pack(new GroupOrders(5, [[new DistrictOrder(1.5, IsRequest: true)]])));

    [Fact]
    public void Any_bytes_give_a_message_or_are_refused() =>
        Seeded.Check(Gen.Select(Gen.Byte[0, 6], Gen.Byte.Array[0, 40]), 3000, drawn =>
        {
            Exception? error = Record.Exception(() => Contracts.Unpack((byte[])[drawn.Item1, .. drawn.Item2]));
            Assert.True(error is null or InvalidDataException, $"{error}");
        });

    [Fact]
    public async Task A_node_neither_writes_nor_reads_a_message_without_a_contract()
    {
        await using var node = new ClusterNode(new NodeSettings(Endpoint.AnyLoopbackPort, "1"), ClusterNode.WorkerRole);
        Akka.Serialization.Serialization serialization = node.System.Serialization;

        Assert.Throws<SerializationException>(() => serialization.Serialize(new Version(1, 2)));
        Assert.Throws<SerializationException>(() => serialization.Deserialize("{}"u8.ToArray(), 1, typeof(Version)));
    }

    [Fact]
    public void Districts_are_spread_by_size()
    {
        DistrictSpec[] districts = [.. new[] { 1, 5, 2, 2, 1, 1 }.Select(
            homes => new DistrictSpec("", [.. Enumerable.Repeat(Specs.Home("", ""), homes)]))];

        Assert.Equal([[1, 4], [0, 2, 3, 5]], Placement.Spread(districts, 2));
    }
}
