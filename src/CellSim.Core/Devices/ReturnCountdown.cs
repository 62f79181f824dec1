namespace CellSim.Core.Devices;

/// <summary>
/// Counts the steps in which a device returns to its baseline. A dispatch suspends the return for the next step; then it starts
/// anew.
/// </summary>
/// <param name="steps">How long a whole return takes; 0 if the device does not return.</param>
internal struct ReturnCountdown(int steps)
{
    private int _returnedSteps;
    private bool _isSuspended;

    /// <summary>From the coming step on; 0 if there is no return in it.</summary>
    public readonly int StepsLeft => steps == 0 || _isSuspended ? 0 : Math.Max(1, steps - _returnedSteps);

    /// <param name="wasDispatched">Whether the step had a dispatch, or lay within an event.</param>
    /// <param name="isLocked">Whether a duty cycle holds the device's power.</param>
    public void EndStep(bool wasDispatched, bool isLocked)
    {
        _returnedSteps = StepsLeft == 0 || wasDispatched || isLocked ? 0 : _returnedSteps + 1;
        _isSuspended = wasDispatched;
    }

    public void Persist(Archive archive)
    {
        _returnedSteps = archive.Whole("returned_steps", _returnedSteps);
        _isSuspended = archive.Flag("return_suspended", _isSuspended);
    }
}
