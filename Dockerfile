FROM python:3.12-slim-bookworm

RUN apt-get update \
 && apt-get install -y --no-install-recommends \
      fonts-liberation libharfbuzz-subset0 libpango-1.0-0 libpangoft2-1.0-0 tesseract-ocr \
 && rm -rf /var/lib/apt/lists/*

COPY requirements.txt /tmp/
RUN pip install --no-cache-dir -r /tmp/requirements.txt
COPY . /tmp/trueup
RUN pip install --no-cache-dir --no-deps /tmp/trueup && rm -r /tmp/trueup

RUN useradd --create-home --uid 1000 trueup && install -d -o trueup -m 700 /data /backups
USER trueup
WORKDIR /home/trueup
ENV TRUEUP_PRODUCTION=true TRUEUP_DATA=/data PYTHONUNBUFFERED=1
VOLUME /data
EXPOSE 8000
CMD ["trueup", "serve", "web", "--bind=0.0.0.0:8000"]
