# One image for the coordinator and the workers. docs/cluster.md says how to use it.
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/CellSim.Cli -c Release -o /app

FROM mcr.microsoft.com/dotnet/runtime:10.0
COPY --from=build /app /app
WORKDIR /study
ENTRYPOINT ["dotnet", "/app/cellsim.dll"]
