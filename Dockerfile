FROM --platform=$BUILDPLATFORM mcr.microsoft.com/dotnet/sdk:10.0 AS build
ARG TARGETARCH
WORKDIR /source
COPY . .
RUN --mount=type=cache,target=/root/.nuget/packages \
    dotnet publish src/Cli --configuration Release --arch "${TARGETARCH:-amd64}" --no-self-contained --output /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
RUN ln -s /app/survival /usr/local/bin/survival && install -d -o "$APP_UID" -g "$APP_UID" /data
# The base image's port setting would compete with --urls.
ENV SURVIVAL_DATA=/data ASPNETCORE_HTTP_PORTS=
WORKDIR /data
USER $APP_UID
EXPOSE 8080
ENTRYPOINT ["survival"]
CMD ["serve", "--urls", "http://0.0.0.0:8080"]
