# From the root of the checkout: docker build -f deploy/Dockerfile -t hencluster:0.3.0 .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish Hen.Cli -c Release -o /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
RUN mkdir /data && chown "$APP_UID" /data
COPY --from=build /app /app
ENV PATH="/app:$PATH" HEN_DATA=/data
USER $APP_UID
EXPOSE 8080 4053
ENTRYPOINT ["hen"]
