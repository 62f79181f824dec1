using CellSim.Core.Devices;
using CellSim.Core.Devices.Storage;
using CellSim.Core.Flexibility;

namespace CellSim.Actors.Stepping;

// The messages inside a district. The sender reuses each object in the next step, which begins only after every answer, so a
// receiver must not keep one. They are plain classes, because Akka delivers a message more slowly the more interfaces it has.

/// <summary>To a household or device: run a step.</summary>
internal sealed class Step
{
    public int Index { get; set; }

    public SetPoint SetPoint { get; set; }
}

/// <summary>The answer of a household or device. The parent may read the report until it sends the next step.</summary>
internal sealed class Reported(int child, StepReport report)
{
    public int Child => child;

    public StepReport Report => report;
}

/// <summary>From a device to its separate store, such as from a heat pump to its heat storage.</summary>
internal sealed class Exchange
{
    public int Step { get; set; }

    public StoreFlow Flow { get; set; }
}

/// <summary>The store's answer.</summary>
internal sealed class Exchanged(int child)
{
    public int Child => child;

    public StoreLevel Level { get; set; }
}
