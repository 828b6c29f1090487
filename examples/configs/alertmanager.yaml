# For api/v2/openapi.yaml of Prometheus Alertmanager 0.25.
resources:
  silence:
    create: { method: POST, path: /silences }
    read: { method: GET, path: "/silence/{silenceID}" }
    # An update is the same POST, with the id in its body.
    update: { method: POST, path: /silences }
    delete: { method: DELETE, path: "/silence/{silenceID}" }
    # A deleted silence still reads.
    gone: { property: status.state, equals: [expired] }
