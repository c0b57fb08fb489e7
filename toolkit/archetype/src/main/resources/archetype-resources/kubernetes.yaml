# Before "kubectl apply -f kubernetes.yaml", name your registry's copy of the image, your peers, and a secret.
#
# SCTP: a pod uses the kernel of its node, which must have the module sctp loaded. The base image needs libsctp1, and
# the network plugin must carry SCTP. Then add sctp://0.0.0.0:3868 to "listen", and a port with "protocol: SCTP" to the
# Service. A Service translates addresses, which breaks multi-homing: that needs hostNetwork, or a second network.
apiVersion: v1
kind: ConfigMap
metadata:
  name: ${artifactId}
data:
  # Each pod is a Diameter node of its own, so it has its own Origin-Host. Peers and clients reload without a restart.
  diameter.properties: |
    originHost = $env{POD_NAME}.aaa.example.com
    originRealm = example.com
    listen = tcp://0.0.0.0:3868
    acceptPeers = *.example.net
    radiusListen = auth://0.0.0.0:1812 acct://0.0.0.0:1813
    radiusClient.nas.address = 192.0.2.0/24
    radiusClient.nas.secret = $file{secrets/radius}
---
apiVersion: v1
kind: Secret
metadata:
  name: ${artifactId}
stringData:
  # The adapter does not start while this is empty.
  radius: ""
---
apiVersion: v1
kind: Service
metadata:
  name: ${artifactId}
spec:
  selector:
    app: ${artifactId}
  ports:
    - {name: diameter, port: 3868, protocol: TCP}
    - {name: radius-auth, port: 1812, protocol: UDP}
    - {name: radius-acct, port: 1813, protocol: UDP}
---
# A StatefulSet keeps a pod's name, and so its Origin-Host. Sessions are in the pod's memory, so there is one pod.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: ${artifactId}
spec:
  serviceName: ${artifactId}
  replicas: 1
  selector:
    matchLabels:
      app: ${artifactId}
  template:
    metadata:
      labels:
        app: ${artifactId}
    spec:
      # The adapter takes up to shutdownTimeout for the bean, and as long again for its peers.
      terminationGracePeriodSeconds: 60
      securityContext:
        runAsNonRoot: true
        fsGroup: 1000
      containers:
        - name: server
          image: ${artifactId}
          imagePullPolicy: IfNotPresent
          env:
            - name: POD_NAME
              valueFrom:
                fieldRef:
                  fieldPath: metadata.name
          resources:
            requests: {cpu: "1", memory: 2Gi}
            limits: {memory: 2Gi}
          startupProbe:
            httpGet: {path: /diameter/ready, port: 8080}
            periodSeconds: 2
            failureThreshold: 150
          readinessProbe:
            httpGet: {path: /diameter/ready, port: 8080}
            periodSeconds: 5
          livenessProbe:
            httpGet: {path: /health/live, port: 8080}
            timeoutSeconds: 5
          volumeMounts:
            - {name: config, mountPath: /app/config, readOnly: true}
            - {name: secrets, mountPath: /app/secrets, readOnly: true}
      volumes:
        - name: config
          configMap:
            name: ${artifactId}
        - name: secrets
          secret:
            secretName: ${artifactId}
            defaultMode: 0440
