using System.Collections.Concurrent;
using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using CellSim.Core.Markets;
using CellSim.Core.Strategies;
using Serilog;

namespace CellSim.Engine.Strategies;

/// <summary>
/// A strategy or charge management that is another program. One process serves all aggregators of a run, a question at a time. It
/// starts with the first question, and without a shell.
/// </summary>
internal sealed class StrategyProgram(string name, IReadOnlyList<string> command, TimeSpan timeout, ILogger log) : IDisposable
{
    private const int ErrorLinesKept = 5;
    private static readonly TimeSpan GraceToExit = TimeSpan.FromSeconds(1);

    private readonly Lock _gate = new();
    private readonly ConcurrentQueue<string> _lastErrors = new();
    private Process? _process;
    private string? _failure;
    private long _questions;
    private bool _keepsState;
    private ProgramNeeds? _needs;
    private int _disposed;

    /// <summary>The strategy of one aggregator: a district by its name, or the portfolio for null.</summary>
    public IDispatchStrategy For(string? district) => new AggregatorStrategy(this, name, district);

    public IChargeManager AsChargeManager() => new ChargeManager(this, name);

    /// <summary>Closes the program's input, and kills it if it does not end then.</summary>
    public void Dispose()
    {
        if (Interlocked.Exchange(ref _disposed, 1) != 0 || _process is not { } process)
        {
            return;
        }

        // Closing blocks while a question is stuck in the pipe, so it must not hold up the kill.
        _ = Task.Run(process.StandardInput.Close);
        if (!process.WaitForExit(GraceToExit))
        {
            process.Kill(entireProcessTree: true);
        }

        process.Dispose();
    }

    private void Split(DispatchProblem problem, Span<double> setPointsKw) => Converse(process =>
    {
        long id = ++_questions;
        string question = _needs is null ? StrategyProtocol.Split(problem, id) : StrategyProtocol.Split(problem, id, _needs);
        return StrategyProtocol.ReadSetPoints(Ask(process, question), id, problem.Offers.Count);
    }).CopyTo(setPointsKw);

    private double Trade(ChargeProblem problem) =>
        Converse(process => StrategyProtocol.ReadTrade(Ask(process, StrategyProtocol.Trade(problem, ++_questions)), _questions));

    /// <summary>Null if its greeting did not offer a state.</summary>
    private byte[]? Save(string? district) => Converse(process => _keepsState
        ? StrategyProtocol.ReadState(Ask(process, StrategyProtocol.Save(district, ++_questions)), _questions)
        : null);

    private void Restore(string? district, byte[] state) => Converse(process => _keepsState
        ? StrategyProtocol.ReadAnswer(Ask(process, StrategyProtocol.Restore(district, state, ++_questions)), _questions)
        : throw new FormatException("The checkpoint holds a state for it, but its greeting no longer says \"state\": true."));

    /// <summary>Runs one exchange of question and answer while no other aggregator can ask.</summary>
    private T Converse<T>(Func<Process, T> exchange)
    {
        lock (_gate)
        {
            ObjectDisposedException.ThrowIf(_disposed != 0, this);
            try
            {
                // After one failure the lines no longer match, and the other districts should not wait for it again.
                Process process = _failure is null ? _process ?? Start() : throw new IOException(_failure);
                return exchange(process);
            }
            catch (Exception error) when (error is IOException or FormatException or TimeoutException)
            {
                _failure = error.Message;
                throw;
            }
        }
    }

    private Process Start()
    {
        var utf8 = new UTF8Encoding(false);
        var start = new ProcessStartInfo(command[0], command.Skip(1))
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = utf8,
            StandardOutputEncoding = utf8,
        };
        try
        {
            _process = Process.Start(start) ?? throw new Win32Exception();
        }
        catch (Win32Exception error)
        {
            throw new IOException(
                $"Its program could not be started: {error.Message}. A script needs its interpreter, as in "
                + "mine=\"python3 mine.py\".",
                error);
        }

        _process.ErrorDataReceived += (_, line) => Remember(line.Data);
        _process.BeginErrorReadLine();
        (_keepsState, _needs) = StrategyProtocol.ReadHello(Ask(_process, StrategyProtocol.Hello));
        return _process;
    }

    private void Remember(string? line)
    {
        if (line is not null)
        {
            log.Debug("{Strategy:l}: {Line:l}", name, line);
            _lastErrors.Enqueue(line.Trim());
            _ = _lastErrors.Count > ErrorLinesKept && _lastErrors.TryDequeue(out _);
        }
    }

    /// <summary>Writing counts toward the time too, since a program that does not read blocks it.</summary>
    private string Ask(Process process, string question)
    {
        Task<string?> answer = Task.Run(async () =>
        {
            try
            {
                await process.StandardInput.WriteAsync($"{question}\n");
                await process.StandardInput.FlushAsync();
                return await process.StandardOutput.ReadLineAsync();
            }
            catch (IOException)
            {
                return null;
            }
        });
        if (!answer.Wait(timeout))
        {
            throw new TimeoutException(
                $"It gave no answer within {timeout.TotalSeconds:0.###} s. Flush its output after each line, or raise "
                + "--strategy-timeout.");
        }

        return answer.Result ?? throw new IOException(DescribeEnd(process));
    }

    private string DescribeEnd(Process process)
    {
        // This also waits for the rest of its standard error.
        _ = process.WaitForExitAsync().Wait(GraceToExit);
        string how = process.HasExited ? $"ended with exit status {process.ExitCode}" : "closed its output";
        string messages = _lastErrors.IsEmpty ? "" : $" Its last messages: {string.Join(" | ", _lastErrors).TrimEnd('.')}.";
        return $"It {how} without an answer.{messages}";
    }

    private sealed class ChargeManager(StrategyProgram program, string name) : IStatefulChargeManager, IDisposable
    {
        public string Name => name;

        public double Trade(ChargeProblem problem) => program.Trade(problem);

        public byte[]? SaveState() => program.Save(null);

        public void RestoreState(ReadOnlySpan<byte> state) => program.Restore(null, state.ToArray());

        public void Dispose() => program.Dispose();
    }

    /// <summary>Disposing any of a run's aggregators ends the program, because they are all disposed together.</summary>
    private sealed class AggregatorStrategy(StrategyProgram program, string name, string? district)
        : IStatefulStrategy, IDisposable
    {
        public string Name => name;

        public void Split(DispatchProblem problem, Span<double> setPointsKw) => program.Split(problem, setPointsKw);

        public byte[]? SaveState() => program.Save(district);

        public void RestoreState(ReadOnlySpan<byte> state) => program.Restore(district, state.ToArray());

        public void Dispose() => program.Dispose();
    }
}
